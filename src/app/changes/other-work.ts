import { AGENTS } from '../../agents/agents';
import type { Change } from '../../core/diff';
import { hunksBetween } from '../../core/files/hunks';
import { compareMoments } from '../../core/moments';
import { isSameSession } from '../../core/session-keys';
import { splitLines } from '../../core/text/line-edits';
import type { ReadFile } from '../../workspace/file-state';
import type { LiveReview } from '../live-review';
import { textsOf, type ChangedFile } from './changed-file';
import { loggedEdits, sessionsIn, type KnownSession, type SessionEdit } from './session-edits';

export type FileEdit = SessionEdit & { session: KnownSession };

/** What the hooks of every session have reported of a changed file, oldest first. */
export function reportedEdits({ store, review }: LiveReview, change: ChangedFile): FileEdit[] {
  return sessionsIn(store, [change.root, ...(review.changes?.folders ?? [])])
    .filter(({ isConnected }) => isConnected)
    .flatMap((session) =>
      [...loggedEdits(store, session).values()]
        .filter(({ file }) => file === change.file || file === change.oldFile)
        .map((edit) => ({ ...edit, session })),
    )
    .sort(compareMoments);
}

/** The lines that a change adds and removes, as a diff shows them. `undefined` if it has no lines. */
function changedLines(
  before: ReadFile | null,
  after: ReadFile | null,
  only?: Change,
): string[] | undefined {
  const { before: old = '', after: now = '', isComparable } = textsOf({ before, after });
  if (!isComparable) return undefined;
  const [from, to] = [splitLines(old), splitLines(now)];
  return (only ? [only] : hunksBetween(old, now)).flatMap((hunk) => [
    ...from.slice(hunk.before, hunk.beforeEnd).map((line) => `-${line}`),
    ...to.slice(hunk.after, hunk.afterEnd).map((line) => `+${line}`),
  ]);
}

/**
 * The names of the agents whose other sessions have work in a change, or in one `hunk` of it. That is
 * told from the lines, so what has since been committed or taken back does not count. A review that
 * has no session of its own has others only where there are two.
 */
export function othersWithWorkIn(
  { review }: LiveReview,
  change: ChangedFile,
  edits: FileEdit[],
  hunk?: Change,
): string[] {
  if (edits.every(({ session }) => isSameSession(session, review.session ?? edits[0]?.session)))
    return [];
  const lines = changedLines(change.before, change.after, hunk);
  const taken = lines && new Set(lines);
  const states = [...edits.map(({ before }) => before()), change.after];
  const oldBytes = change.before?.bytes;
  const first = states.findLastIndex(
    (state, at) => at < edits.length && (oldBytes ? state?.bytes?.equals(oldBytes) : !state),
  );
  const isTaken = (at: number): boolean => {
    const made = changedLines(states[at] ?? null, states[at + 1] ?? null);
    if (!taken || !made) return true;
    // Braces and blank lines are in everybody's edits.
    const telling = made.filter((line) => /[\p{L}\p{N}]/u.test(line));
    return (telling.length > 0 ? telling : made).some((line) => taken.has(line));
  };
  const others = new Set<KnownSession>();
  for (const [at, { session }] of edits.entries()) {
    const isOpen = at >= first && !others.has(session) && !isSameSession(session, review.session);
    if (isOpen && isTaken(at)) others.add(session);
  }
  if (!review.session && others.size < 2) return [];
  return [...others].map(({ agent }) => AGENTS.find(({ id }) => id === agent)?.name ?? agent);
}
