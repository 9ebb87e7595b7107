import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { PlanCheckButton } from '../check/plan-check';
import { cards } from '../comments/cards';
import { all, BLOCK, firstInView, spanOf } from '../document/dom';
import { openFind } from '../document/find';
import { fitsOutline, hasRendering, model } from '../document/model';
import { pickedSpan, selection } from '../document/picking';
import { comparison, toggleChanges } from '../state/comparison';
import { drafts } from '../state/drafts';
import { call } from '../state/host';
import { keep } from '../state/kept';
import {
  narrowTab,
  showsHelp,
  showsOutline,
  showsSource,
  toggleOutline,
  width,
} from '../state/layout';
import { attempt } from '../state/notices';
import { chosenFile, review, shownDocument, shownFile } from '../state/review';
import { chooseTab, hasChangesTab, isOnDocumentTab, showChangesTab, shownTab } from '../state/tabs';
import { ToolButton } from '../ui/button';
import { COMMAND_KEY } from '../ui/keys';
import { Tabs, type Tab } from '../ui/tabs';

/** A narrow panel has room for its tabs, and shows its tools in a row of their own when asked. */
const showsTools = signal(false);

/** At the selection, or else at what is being read. */
export function openInEditor(): void {
  const blocks = all(BLOCK);
  const top = blocks[firstInView(blocks)];
  const offset = (selection.value ?? pickedSpan() ?? (top && spanOf(top)))?.start ?? 0;
  attempt(call('openSource', { file: shownFile.value, line: model.value.lines.lineAt(offset) }));
}

export function toggleSource(): void {
  showsSource.value = !showsSource.value;
}

function DocumentTools(): VNode {
  const shown = shownDocument.value;
  const hasOtherText = shown?.rounds.some(({ revision }) => revision !== shown.revision) === true;
  return (
    <>
      {(hasOtherText || comparison.value !== undefined) && (
        <ToolButton
          icon="gitCompare"
          label="Compare rounds"
          labelled={width.value !== 'narrow'}
          shortcut="h"
          pressed={comparison.value !== undefined}
          onClick={() => attempt(toggleChanges())}
        />
      )}
      <PlanCheckButton />
      {shownDocument.value?.hasChecks && (
        <ToolButton
          icon="pass"
          label="Start a checklist"
          labelled={width.value === 'wide'}
          onClick={() => attempt(call('startChecklist', { file: shownFile.value }))}
        />
      )}
      {fitsOutline.value && (
        <ToolButton
          icon="listTree"
          label="Outline"
          shortcut="o"
          pressed={showsOutline.value}
          onClick={toggleOutline}
        />
      )}
      <ToolButton icon="search" label="Find" shortcut={`${COMMAND_KEY}+F`} onClick={openFind} />
      {hasRendering.value && (
        <ToolButton
          icon="code"
          label="Show source"
          shortcut="s"
          pressed={showsSource.value}
          onClick={toggleSource}
        />
      )}
      <ToolButton
        icon="goToFile"
        label="Open in the editor"
        needsEditor
        shortcut="."
        onClick={openInEditor}
      />
    </>
  );
}

export function Toolbar(): VNode {
  const { documents, threads, changes, checklist } = review.value;
  const isOnDocument = isOnDocumentTab.value;
  const isNarrow = width.value === 'narrow';
  const isOnFile = shownTab.value === 'documents';
  const onComments = isNarrow && isOnFile && narrowTab.value === 'comments';
  const nameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? path;
  const tabs = documents.map(({ file, path, edited }): Tab => {
    const isAmbiguous = documents.some(
      (other) => other.file !== file && nameOf(other.path) === nameOf(path),
    );
    return {
      label: (isAmbiguous ? path : nameOf(path)) + (edited ? ' (edited)' : ''),
      title: path,
      count:
        documents.length > 1
          ? threads.filter((thread) => thread.file === file && !thread.resolved).length +
            drafts.value.filter(({ target }) => target.type === 'thread' && target.file === file)
              .length
          : 0,
      selected: file === shownFile.value && !onComments && isOnFile,
      select(): void {
        chosenFile.value = file;
        keep({ file });
        chooseTab('documents');
        narrowTab.value = 'document';
      },
    };
  });
  if (isNarrow && documents.length > 0) {
    const select = (): void => {
      chooseTab('documents');
      narrowTab.value = 'comments';
    };
    tabs.push({ label: 'Comments', count: cards.value.length, selected: onComments, select });
  }
  if (hasChangesTab.value) {
    const count = changes?.files.length;
    tabs.push({
      label: 'Changes',
      count,
      selected: shownTab.value === 'changes',
      select: showChangesTab,
    });
  }
  if (checklist) {
    const { total, open } = checklist.tally;
    tabs.push({
      label: 'Checklist',
      count: `${total - open}/${total}`,
      selected: shownTab.value === 'checklist',
      select: () => chooseTab('checklist'),
    });
  }
  return (
    <div class="toolbar" role="region" aria-label="Documents and tools">
      <Tabs label="Documents" tabs={tabs} />
      {isOnDocument && !isNarrow && <DocumentTools />}
      {isOnDocument && isNarrow && (
        <ToolButton
          icon="ellipsis"
          label="Tools"
          pressed={showsTools.value}
          onClick={() => (showsTools.value = !showsTools.value)}
        />
      )}
      {isOnDocument && isNarrow && showsTools.value && (
        <div class="tools-row">
          <DocumentTools />
        </div>
      )}
      {!isNarrow && (
        <ToolButton
          icon="recordKeys"
          label="Keyboard shortcuts"
          shortcut="?"
          onClick={() => (showsHelp.value = true)}
        />
      )}
    </div>
  );
}
