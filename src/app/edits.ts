import { unifiedDiff } from '../core/diff';
import { withEdit } from '../core/fold';
import type { Edit } from '../core/model';
import type { PacketInput } from '../core/packet';
import { withBookkeepingOf } from './bookkeeping';
import type { LiveDocument } from './live-document';
import type { LiveReview } from './live-review';

/** The changes to a document that the person has made and the agent has not been told of. */
export function unsentEdits(live: LiveReview, document: LiveDocument): Edit[] {
  const { file, saved, unsaved } = document;
  const { id, documents } = live.review;
  // While the agent can do nothing, any change is the person's, whichever editor they used.
  const proposed = live.store.presence.callerOf(id)?.blockedOn?.[file];
  const isOwnEdit = ({ before }: Edit): boolean =>
    withBookkeepingOf(live, file, live.textOf(before) ?? '', saved.text) !== saved.text;
  const edits =
    proposed !== undefined && proposed !== saved.revision
      ? [{ before: proposed, after: saved.revision }].filter(isOwnEdit)
      : (documents.find((subject) => subject.file === file)?.unsentEdits ?? []);
  return unsaved
    ? withEdit(edits, { before: unsaved.base.revision, after: unsaved.revision })
    : edits;
}

export function packetEdits(live: LiveReview, document: LiveDocument): PacketInput['edits'] {
  const { saved, unsaved, path } = document;
  const textOf = (revision: string): string | undefined =>
    [saved, unsaved, unsaved?.base].find((version) => version?.revision === revision)?.text ??
    live.textOf(revision);
  return unsentEdits(live, document).flatMap((edit) => {
    const [before, after] = [textOf(edit.before), textOf(edit.after)];
    if (before === undefined || after === undefined) return [];
    const diff = unifiedDiff(withBookkeepingOf(live, document.file, before, after), after);
    return diff ? [{ path, diff, saved: isApplied(before, after, saved.text) }] : [];
  });
}

/** An edit to code that has since been reverted or rewritten is no longer worth telling of. */
export function codeEdits(live: LiveReview): PacketInput['edits'] {
  return [...live.review.unsentCodeEdits].flatMap(([file, edits]) =>
    edits.flatMap((edit) => {
      const [source, before, after] = [
        live.source(file),
        live.textOf(edit.before),
        live.textOf(edit.after),
      ];
      if (!source || before === undefined || after === undefined) return [];
      const diff = isApplied(before, after, source.saved.text) && unifiedDiff(before, after);
      return diff ? [{ path: source.path, diff, saved: true }] : [];
    }),
  );
}

/** Whether an edit still shows in a text that may since have been rewritten. */
function isApplied(before: string, after: string, now: string): boolean {
  if (now === after || now === before) return now === after;
  const linesOf = (text: string): Set<string> => new Set(text.split('\n'));
  const [old, edited, current] = [linesOf(before), linesOf(after), linesOf(now)];
  return (
    [...edited].every((line) => old.has(line) || current.has(line)) &&
    [...old].every((line) => edited.has(line) || !current.has(line))
  );
}
