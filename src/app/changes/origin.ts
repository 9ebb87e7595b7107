import fs from 'node:fs';
import { lookUp } from '../../workspace/git';
import { onDisk } from '../../workspace/names';
import type { LiveReview } from '../live-review';
import type { ChangedFile } from './changed-file';
import type { FileEdit } from './other-work';
import { CLOCK_SLACK_MS, loggedEdits } from './session-edits';

/** Why a file may not be an agent's, as the rest of a sentence that begins with its path. */
export interface Doubt {
  reason: string;
  isSure: boolean;
}

/**
 * A list calls any file added that its baseline lacks, and that may be the person's own. So this goes
 * by the file's age and by what hooks reported. `undefined` if nothing says that it is not new.
 */
export async function doubtOfOrigin(
  { store, review, listing }: LiveReview,
  { file, root, status }: ChangedFile,
  edits: FileEdit[],
): Promise<Doubt | undefined> {
  if (edits.some((edit) => edit.file === file && edit.before() === null)) return undefined;
  const stats = fs.lstatSync(onDisk(file), { throwIfNoEntry: false });
  if (!stats) return undefined;
  // A move keeps the time of birth, which not every file system has.
  const cameAt = (status === 'added' && stats.birthtimeMs) || stats.ctimeMs;
  const isOlderThan = (at: number): boolean => cameAt < at - CLOCK_SLACK_MS;
  const { tracking } = review;
  if (tracking && isOlderThan(tracking.at))
    return { reason: 'was there before this work began', isSure: true };

  const [firstEdit] = review.session ? loggedEdits(store, review.session).values() : [];
  if (firstEdit && !tracking && isOlderThan(firstEdit.at))
    return { reason: "is older than the agent's first edit", isSure: false };
  // Its shell may have made it, and so may the person.
  if (firstEdit && status === 'added')
    return { reason: 'was not made by any edit that the agent reported', isSure: false };
  if (tracking) return undefined;
  if (listing?.subject.scope !== 'uncommitted') return undefined;
  const seconds = await lookUp(root, ['rev-list', '-1', '--timestamp', 'HEAD', '--']);
  return isOlderThan(1000 * parseInt(seconds ?? '0'))
    ? { reason: 'is older than the last commit', isSure: false }
    : undefined;
}
