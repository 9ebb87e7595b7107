import { SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import type { Applied } from '../../core/files/outcomes';
import { rewrittenLines } from '../../core/files/rewritten-lines';
import { isCode, nextRound, type Edit } from '../../core/model';
import { applyLineEdits } from '../../core/text/line-edits';
import { isSuggestionThere } from '../../core/thread-states/suggestion';
import { canonicalPath } from '../../workspace/paths';
import { reversed, withRescued, type FileWrite } from '../../workspace/write-files';
import { lineEditOf } from '../../workspace/write-text';
import type { LiveReview } from '../live-review';
import { writeAndRecord } from './recorded-write';
import { requireSameBranch } from './off-branch';

const MAX_UNDOABLE = 20;

/** What this process has applied, oldest first, by review and thread. */
const undoable = new Map<string, { write: FileWrite; edit: Edit; round: number }>();

const keyOf = ({ review }: LiveReview, thread: string): string => `${review.id} ${thread}`;

/** Makes a suggested change in the file. The agent is then told of the edit, and not asked for it. */
export function applySuggestion(live: LiveReview, id: string): Applied {
  const refuse = (reason: string): never => {
    throw new SignoffError('conflict', `${id} cannot be applied: ${reason}`);
  };
  live.refresh();
  requireSameBranch(live.review);
  const thread = live.review.threads.get(id);
  const { file, anchor } = thread ?? {};
  if (thread?.kind !== 'replace' || thread.side || !anchor || !isCode(live.review, file))
    return refuse('it is not a suggestion on the present code.');
  if (thread.deleted) refuse('it has been deleted.');
  const source = live.source(file);
  if (source?.unsaved) refuse('the file has unsaved edits. Save it first.');
  const { place, quote } = live.place(thread);
  const [then, wanted] = [live.textOf(anchor.revision), thread.messages[0].text];
  const hasChanged = (): never => refuse('its lines have changed since. Edit the file by hand.');
  if (!source || then === undefined || canonicalPath(file) !== file) return hasChanged();

  const { text } = source.saved;
  const key = keyOf(live, id);
  const canUndo = undoable.get(key)?.round === nextRound(live.review);
  const request = { kind: thread.kind, text: wanted };
  if (place && isSuggestionThere(request, { ...anchor, text: then }, { ...place, text }))
    return { message: `Nothing was written: ${source.path} already has ${id}.`, canUndo };
  if (thread.resolved)
    return { message: `Nothing was written: ${id} is already resolved.`, canUndo };
  if (!place || quote !== then.slice(anchor.start, anchor.end)) return hasChanged();

  const edits = [
    {
      at: place.startLine - 1,
      remove: place.endLine - place.startLine + 1,
      insert: rewrittenLines(source.lines, place, wanted),
    },
  ];
  const write = lineEditOf(
    file,
    (now) => (now === text ? edits : refuse('the file has just changed. Try again.')),
    source.path,
  );
  const { blobs } = live.store;
  const edit = { before: blobs.putText(text), after: blobs.putText(applyLineEdits(text, edits)) };
  const written = writeAndRecord(live, [write], eventsOf(file, edit, id, true));
  undoable.set(key, { write, edit, round: nextRound(live.review) });
  for (const oldest of undoable.keys()) if (undoable.size > MAX_UNDOABLE) undoable.delete(oldest);
  const message = `Applied ${id} to ${source.path}. The agent is told of the edit.`;
  return { message: withRescued(message, written), canUndo: true };
}

/** Takes an applied suggestion out of its file, and asks the agent for it again. Says what it did. */
export function undoSuggestion(live: LiveReview, id: string): string {
  live.refresh();
  const key = keyOf(live, id);
  const applied = undoable.get(key);
  if (!applied) return `Nothing was written: there is no edit of ${id} to undo.`;
  if (applied.round !== nextRound(live.review))
    throw new SignoffError('conflict', 'The agent has been told of this edit. Change it by hand.');
  requireSameBranch(live.review);
  const { write, edit } = applied;
  const events = eventsOf(write.file, { before: edit.after, after: edit.before }, id, false);
  const written = writeAndRecord(live, reversed([write]), events);
  undoable.delete(key);
  return withRescued(`${id} is a suggestion again.`, written);
}

function eventsOf(file: string, edit: Edit, thread: string, resolved: boolean): ReviewEvent[] {
  return [
    { type: 'document-edited', file, ...edit },
    { type: 'thread-resolved', thread, resolved },
  ];
}
