import { SignoffError } from '../../core/errors';
import { rewrittenLines } from '../../core/files/rewritten-lines';
import { isCode } from '../../core/model';
import { editBytes } from '../../workspace/edit-bytes';
import { readFile, statFile, writeFile } from '../../workspace/file-state';
import { resolveThread } from '../comments';
import type { LiveReview } from '../live-review';

/** Makes a suggested change in the file. The agent is then told of the edit, and not asked for it. */
export function applySuggestion(live: LiveReview, id: string): void {
  const refuse = (reason: string): never => {
    throw new SignoffError('conflict', `${id} cannot be applied: ${reason}`);
  };
  live.refresh();
  const thread = live.review.threads.get(id);
  const { file, anchor } = thread ?? {};
  if (thread?.kind !== 'replace' || thread.side || !anchor || !isCode(live.review, file))
    return refuse('it is not a suggestion on the present code.');
  const source = live.source(file);
  if (source?.unsaved) refuse('the file has unsaved edits. Save it first.');
  const { place, quote } = live.place(thread);
  const [state, original] = [
    statFile(file),
    live.textOf(anchor.revision)?.slice(anchor.start, anchor.end),
  ];
  const bytes = state?.mode === 'link' ? undefined : state && readFile(file, state).bytes;
  if (!source || !place || !state || !bytes || quote !== original)
    return refuse('its lines have changed since. Edit the file by hand.');

  const { text } = source.saved;
  const edit = {
    at: place.startLine - 1,
    remove: place.endLine - place.startLine + 1,
    insert: rewrittenLines(source.lines, place, thread.messages[0].text),
  };
  const edited = editBytes(bytes, source.path, (now) =>
    now === text ? [edit] : refuse('the file has just changed. Try again.'),
  );
  writeFile(file, { mode: state.mode, bytes: edited });
  live.recordEdit(file, text);
  resolveThread(live, id, true);
}
