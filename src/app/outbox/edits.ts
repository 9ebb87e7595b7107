import { unifiedDiff } from '../../core/diff';
import type { Edit } from '../../core/model';
import { unsentEdits, withEdit } from '../../core/outbox/items';
import { isApplied } from '../../core/text/applied';
import { withBookkeepingOf } from '../bookkeeping';
import type { LiveDocument } from '../live-document';
import type { LiveReview } from '../live-review';
import { textsOfWrite } from './reverts';

/** An edit of the person's, as a packet tells of it. */
export interface ToldEdit extends Edit {
  texts: Record<keyof Edit, string>;
  diff: string;
  /** Whether the file has it, or will once the verdict has saved the editor's text. */
  isSaved: boolean;
  isInEditor: boolean;
}

type Texts = Record<keyof Edit, string | undefined>;

/** What the person has done to a file and the agent has not been told of, saved or not. */
export function editsToTell(live: LiveReview, source: LiveDocument): ToldEdit[] {
  const { file, saved, unsaved, isCode } = source;
  const textOf = (revision: string): string | undefined =>
    [saved, unsaved, unsaved?.base].find((version) => version?.revision === revision)?.text ??
    live.textOf(revision);
  const textsOf = ({ before, after }: Edit): Texts => ({
    before: textOf(before),
    after: textOf(after),
  });
  // Between rounds, work on code is the person's own affair and no feedback.
  const isOwnAffair = isCode && !live.review.roundOpen;
  // A text that could not be saved stays in its editor after the agent has been told of it.
  const log = live.review.edits.get(file);
  const isTold = source.hasConflict && log?.edits.some(({ after }) => after === unsaved?.revision);
  const typed = isOwnAffair || isTold ? undefined : unsaved;
  const edits = typed
    ? withEdit(savedEdits(live, source), { before: typed.base.revision, after: typed.revision })
    : savedEdits(live, source);
  return edits.flatMap((edit, index): ToldEdit[] => {
    const { before, after } = textsOf(edit);
    if (before === undefined || after === undefined) return [];
    // An editor's text is saved with the verdict, unless that would overwrite a newer one.
    const willSave = typed?.base.revision === saved.revision;
    const isInEditor = edit.after === typed?.revision;
    const isSaved = isApplied(before, after, willSave ? typed.text : saved.text);
    if (
      isCode &&
      !isSaved &&
      isTakenBack(live, file, { before, after }, edits.slice(index + 1).map(textsOf))
    )
      return [];
    const diff = unifiedDiff(isCode ? before : withBookkeepingOf(live, file, before, after), after);
    return diff ? [{ ...edit, texts: { before, after }, diff, isSaved, isInEditor }] : [];
  });
}

/**
 * Whether an edit to code that no longer shows was taken out by the person: with a later edit, a revert,
 * or by discarding the file's changes. If not, the agent overwrote it, and must be told.
 */
function isTakenBack(
  live: LiveReview,
  file: string,
  edit: Record<keyof Edit, string>,
  later: Texts[],
): boolean {
  if (live.listing?.files.has(file) === false) return true;
  const reverts = live.review.reverts.flatMap(({ writes }) =>
    writes.filter((write) => write.file === file).map((write) => textsOfWrite(live, write)),
  );
  const shows = (text: string | undefined): boolean =>
    text !== undefined && isApplied(edit.before, edit.after, text);
  return [...later, ...reverts].some(({ before, after }) => shows(before) && !shows(after));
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
