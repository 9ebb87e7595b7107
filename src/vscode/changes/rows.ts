import path from 'node:path';
import * as vscode from 'vscode';
import { changesView } from '../../app/changes/view';
import type { LiveReview } from '../../app/live-review';
import { departure, lineCounts } from '../../core/files/labels';
import type { ChangedFileView, ChangesView } from '../../core/files/view';
import { isCode, visibleThreads } from '../../core/model';
import { countOf, oneLine } from '../../core/text/words';
import { displayPath } from '../../workspace/paths';

/** Rows have a scheme of their own, so that they show our status and not git's. */
export const ROW_SCHEME = 'signoff-row';

type Fact = string | false | undefined;

export interface Row {
  id: string;
  type: 'group' | 'changed' | 'untouched' | 'commented' | 'revert';
  label: string;
  /** Said after the label, the most telling first, as a sidebar cuts it short. */
  facts: string[];
  file?: string;
  change?: ChangedFileView;
  revert?: string;
  icon?: string;
  children?: Row[];
}

export function rowsOf(live: LiveReview): { view?: ChangesView; rows: Row[] } {
  const view = changesView(live);
  if (!view) return { rows: [] };
  const comments = new Map<string, number>();
  for (const { file, resolved } of visibleThreads(live.review)) {
    if (isCode(live.review, file) && !resolved) comments.set(file, (comments.get(file) ?? 0) + 1);
  }
  const fileRow = (
    type: Row['type'],
    file: string,
    shown: string,
    lead: Fact[],
    rest: Fact[] = [],
  ): Row => {
    const [count, folder] = [
      comments.get(file),
      path.posix.dirname(shown.replaceAll(path.sep, '/')),
    ];
    comments.delete(file);
    const all = [...lead, count && countOf(count, 'comment'), ...rest, folder !== '.' && folder];
    return {
      id: `${type} ${file}`,
      type,
      file,
      label: oneLine(path.basename(file)),
      facts: all.flatMap((fact) => (fact ? [oneLine(fact)] : [])),
    };
  };
  const group = (
    id: string,
    label: string,
    icon: string,
    children: Row[],
    facts = [`${children.length}`],
  ): Row[] =>
    children.length > 0
      ? [{ id, type: 'group', label: oneLine(label), icon, facts, children }]
      : [];

  const repositories = [...new Set(view.files.map(({ root }) => root))].flatMap((root) => {
    const files = view.files.filter((change) => change.root === root);
    const children = files.map((change) => {
      const { file, note, oldPath } = change;
      const lead = [departure(change), lineCounts(change)];
      return {
        ...fileRow('changed', file, change.path, lead, [note, oldPath && `from ${oldPath}`]),
        change,
      };
    });
    const viewed = `${files.filter((change) => change.viewed).length} of ${files.length} viewed`;
    return group(`root ${root}`, path.basename(root) || root, 'repo', children, [viewed]);
  });
  const untouched = view.untouched.map(({ file, path: shown, action }) =>
    fileRow('untouched', file, shown, [`was to ${action}`]),
  );
  const commented = [...comments.keys()]
    .sort()
    .map((file) => fileRow('commented', file, displayPath(live.review.root, file), []));
  const reverts = view.reverts.map(({ revert, label }): Row => ({
    id: revert,
    type: 'revert',
    revert,
    label: oneLine(label),
    facts: [],
  }));
  return {
    view,
    rows: [
      ...repositories,
      ...group('untouched', 'Planned, but untouched', 'checklist', untouched),
      ...group('commented', 'Comments on other files', 'comment-discussion', commented),
      ...group('reverts', 'Reverted by you', 'discard', reverts),
    ],
  };
}

export function itemOf(row: Row): vscode.TreeItem {
  const { id, type, label, facts, file, change, icon, children } = row;
  const item = new vscode.TreeItem(
    label,
    children ? vscode.TreeItemCollapsibleState.Expanded : undefined,
  );
  item.id = id;
  item.description = facts.join(' · ');
  item.tooltip = [change?.path ?? file ?? label, ...(change ? [change.status] : []), ...facts].join(
    '\n',
  );
  item.contextValue = change?.planned === false ? 'changed unplanned' : type;
  if (icon) item.iconPath = new vscode.ThemeIcon(icon);
  if (file !== undefined) {
    item.resourceUri = vscode.Uri.file(file).with({
      scheme: ROW_SCHEME,
      query: change?.status ?? '',
    });
    item.command = { command: 'signoff.changes.openDiff', title: 'Open', arguments: [{ file }] };
  }
  if (change) {
    const state = change.viewed
      ? vscode.TreeItemCheckboxState.Checked
      : vscode.TreeItemCheckboxState.Unchecked;
    item.checkboxState = {
      state,
      tooltip: 'Viewed',
      accessibilityInformation: { label: `Viewed: ${label}` },
    };
    item.accessibilityInformation = {
      label: [label, change.status, change.viewed ? 'viewed' : 'not viewed', ...facts].join(', '),
    };
  }
  return item;
}
