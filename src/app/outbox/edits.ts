import { unifiedDiff } from '../../core/diff';
import type { Edit } from '../../core/model';
import { unsentEdits, withEdit } from '../../core/outbox/items';
import { withBookkeepingOf } from '../bookkeeping';
import type { LiveDocument } from '../live-document';
import type { LiveReview } from '../live-review';

/** An edit of the person's, as a packet tells of it. */
export interface ToldEdit extends Edit {
  texts: Record<keyof Edit, string>;
  diff: string;
  /** Whether the file has it, or will once the verdict has saved the editor's text. */
  isSaved: boolean;
  isInEditor: boolean;
}

/** What the person has done to a file and the agent has not been told of, saved or not. */
export function editsToTell(live: LiveReview, source: LiveDocument): ToldEdit[] {
  const { file, saved, unsaved, isCode } = source;
  const textOf = (revision: string): string | undefined =>
    [saved, unsaved, unsaved?.base].find((version) => version?.revision === revision)?.text ??
    live.textOf(revision);
  // Between rounds, work on code is the person's own affair and no feedback.
  const typed = isCode && !live.review.roundOpen ? undefined : unsaved;
  const edits = typed
    ? withEdit(savedEdits(live, source), { before: typed.base.revision, after: typed.revision })
    : savedEdits(live, source);
  return edits.flatMap((edit): ToldEdit[] => {
    const [before, after] = [textOf(edit.before), textOf(edit.after)];
    if (before === undefined || after === undefined) return [];
    // An editor's text is saved with the verdict, unless that would overwrite a newer one.
    const willSave = typed?.base.revision === saved.revision;
    const isInEditor = edit.after === typed?.revision;
    const isSaved = isApplied(before, after, willSave ? typed.text : saved.text);
    // An edit to code that has since been reverted or rewritten is no longer worth telling of.
    if (isCode && !isSaved) return [];
    const diff = unifiedDiff(isCode ? before : withBookkeepingOf(live, file, before, after), after);
    return diff ? [{ ...edit, texts: { before, after }, diff, isSaved, isInEditor }] : [];
  });
}

function savedEdits(live: LiveReview, { file, saved, isCode }: LiveDocument): Edit[] {
  const { id, edits } = live.review;
  const log = edits.get(file);
  // While the agent can do nothing, any change is the person's, whichever editor they used.
  const proposed = isCode ? undefined : live.store.presence.callerOf(id)?.blockedOn?.[file];
  if (proposed === undefined || proposed === saved.revision) return unsentEdits(log);
  const earlier = unsentEdits(log && { ...log, edits: log.edits.slice(0, log.countAtRequest) });
  return withEdit(earlier, { before: proposed, after: saved.revision });
}

/** Whether an edit still shows in a text that may since have been rewritten. */
export function isApplied(before: string, after: string, now: string): boolean {
  if (now === after || now === before) return now === after;
  const linesOf = (text: string): Set<string> => new Set(text.split('\n'));
  const [old, edited, current] = [linesOf(before), linesOf(after), linesOf(now)];
  return (
    [...edited].every((line) => old.has(line) || current.has(line)) &&
    [...old].every((line) => edited.has(line) || !current.has(line))
  );
}
