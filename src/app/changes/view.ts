import { SCOPES } from '../../core/events';
import { revertLabel, SCOPE_LABELS } from '../../core/files/labels';
import type { ChangedFileView, ChangesView } from '../../core/files/view';
import { lastDecisionOnChanges, type Thread } from '../../core/model';
import { unsentReverts } from '../../core/outbox/items';
import type { Lines } from '../../core/text/lines';
import { countOf } from '../../core/text/words';
import type { CodePlace, Placed } from '../../core/view';
import { displayPath } from '../../workspace/paths';
import type { LiveReview } from '../live-review';
import { editsToTell } from '../outbox/edits';
import { redoneReverts } from '../outbox/reverts';
import { keyOfChange, versionOfChange } from './changed-file';
import type { ListedFile } from './listing';

/** More rows than anyone reviews, and few enough for a tree or a page to hold. */
const MOST_SHOWN = 5000;
const SNIPPET = { around: 2, mostLines: 12, mostLineLength: 400 };

export function fileView({ review, listing }: LiveReview, change: ListedFile): ChangedFileView {
  const { file, root, path, status, oldPath, lines, hunks, note } = change;
  const version = versionOfChange(change);
  const plan = listing?.plan;
  const planned = plan?.planned.has(file) ? true : plan?.unplanned.has(file) ? false : undefined;
  return {
    file,
    root,
    path,
    status,
    oldPath,
    lines,
    hunks,
    note,
    version,
    textsKey: keyOfChange(change),
    viewed: review.viewed.get(file) === version,
    planned,
    forbidden: plan?.forbidden.has(file) ? true : undefined,
  };
}

export function shownFiles({ listing }: LiveReview): ListedFile[] {
  return [...(listing?.files.values() ?? [])].slice(0, MOST_SHOWN);
}

export function changesView(live: LiveReview): ChangesView | undefined {
  const { changes, tracking, root } = live.review;
  if (!changes && !tracking) return undefined;
  const listing = changes && live.listing;
  const scope = listing?.subject.scope ?? changes?.scope ?? 'session';
  const possible = {
    session: listing?.hasSession ?? tracking !== undefined,
    round: lastDecisionOnChanges(live.review) !== undefined,
    uncommitted: true,
    branch: true,
  };
  const all = [...(listing?.files.values() ?? [])];
  const unsaved = new Map(live.sources.map((source) => [source.file, source.unsaved?.revision]));
  const withUnsaved = (view: ChangedFileView): ChangedFileView => ({
    ...view,
    textsKey: view.textsKey + (unsaved.get(view.file) ?? ''),
  });
  const overflow = `Only the first ${MOST_SHOWN} of ${all.length} files are shown. Add ignore patterns to see the rest.`;
  return {
    state: !changes ? 'closed' : (listing ?? live.listingProblem) ? 'listed' : 'loading',
    scope,
    label: listing?.label ?? SCOPE_LABELS[scope],
    scopes: SCOPES.filter((each) => possible[each] || each === scope).map((each) => ({
      scope: each,
      label: SCOPE_LABELS[each],
    })),
    problem: listing?.problem ?? live.listingProblem,
    notices: [
      ...(listing?.notices ?? []),
      ...new Set(
        redoneReverts(live).map(
          ({ file }) =>
            `A change that you reverted is back in ${displayPath(root, file)}. A request for changes says so.`,
        ),
      ),
      ...unviewedNotice(live),
      ...(all.length > MOST_SHOWN ? [overflow] : []),
    ],
    files: shownFiles(live).map((change) => withUnsaved(fileView(live, change))),
    untouched: listing?.plan?.untouched ?? [],
    reverts: unsentReverts(live.review).map((revert) => ({
      revert: revert.revert,
      label: revertLabel(revert, displayPath(root, revert.file)),
    })),
    edited: live.sources.filter((source) => source.isCode && editsToTell(live, source).length > 0)
      .length,
  };
}

/** Without it, a round's short list could pass for all that is left to read. */
function unviewedNotice({ review, listing }: LiveReview): string[] {
  if (!review.changes || !listing?.earlier) return [];
  const { scope, files } = listing.earlier;
  const { length } = files.filter((each) => review.viewed.get(each.file) !== versionOfChange(each));
  const unviewed = countOf(length, 'file from earlier rounds is', 'files from earlier rounds are');
  return length > 0 ? [`${unviewed} not viewed. See "${SCOPE_LABELS[scope]}".`] : [];
}

export function codePlace(
  live: LiveReview,
  { file = '', anchor, side }: Thread,
  { place }: Placed,
): CodePlace {
  const source = live.source(file);
  const isPresent = place !== undefined && !side;
  const revision = (isPresent ? source?.current.revision : anchor?.revision) ?? '';
  const lines = isPresent ? source?.lines : anchor && live.linesOf(file, revision);
  const range = place ?? (anchor && lines?.rangeOf(anchor));
  const path = displayPath(live.review.root, file);
  if (!lines || !range) return { path, side, revision };
  return { path, side, revision, snippet: snippetOf(lines, range.startLine, range.endLine) };
}

function snippetOf(lines: Lines, from: number, to: number): CodePlace['snippet'] {
  const startLine = Math.max(1, from - SNIPPET.around);
  const endLine = Math.min(lines.count, to + SNIPPET.around, startLine + SNIPPET.mostLines - 1);
  const { start, end } = lines.spanOf(startLine, endLine);
  const text = lines.text
    .slice(start, end)
    .split('\n')
    .map((line) => line.slice(0, SNIPPET.mostLineLength))
    .join('\n');
  return { startLine, text, from, to };
}
