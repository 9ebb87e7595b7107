import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { unifiedDiff } from '../../core/diff';
import { SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import { hunkAt, hunksBetween } from '../../core/files/hunks';
import type { FileState, Revert } from '../../core/model';
import { unsentReverts } from '../../core/outbox/items';
import { hashOf } from '../../store/blobs';
import { restoreHunk } from '../../workspace/edit-bytes';
import {
  obstacleTo,
  readFile,
  statFile,
  writeFile,
  type ReadFile,
} from '../../workspace/file-state';
import { readAsCheckedOut } from '../../workspace/git-checkout';
import { canonicalPath, displayPath } from '../../workspace/paths';
import type { LiveReview } from '../live-review';
import { textsOf } from './changed-file';
import { listedFile } from './files';
import type { ListedFile } from './listing';

type Written = { mode: FileState['mode']; bytes: Buffer } | null;

const FINAL_LINE_END = '\\ Only the line end at the end of the file changed';

function refuse(live: LiveReview, file: string, reason: string): never {
  throw new SignoffError('conflict', `${displayPath(live.review.root, file)} ${reason}`);
}

/** The file with all of its bytes, which an undo will need. */
function present(live: LiveReview, file: string): Written {
  if (canonicalPath(path.dirname(file)) !== path.dirname(file))
    refuse(live, file, 'is behind a link now, so it was left as it is.');
  const state = statFile(file);
  if (!state) return null;
  const { mode, bytes } = readFile(file, state, { withBinary: true });
  return bytes
    ? { mode, bytes }
    : refuse(
        live,
        file,
        'is too large or cannot be read, so this could not be undone. Revert it by hand.',
      );
}

function checkRoom(live: LiveReview, file: string): void {
  const obstacle = obstacleTo(file);
  if (obstacle === undefined) return;
  const name =
    obstacle === file ? 'a folder' : `the file ${displayPath(live.review.root, obstacle)}`;
  refuse(live, file, `cannot be put back: ${name} is in its way. Revert or move that first.`);
}

function isStill(now: Written, then: FileState | null): boolean {
  if (!now || !then) return now === then;
  return then.blob === undefined ? now.bytes.length === then.size : hashOf(now.bytes) === then.blob;
}

async function earlierFile(
  live: LiveReview,
  change: ListedFile,
  before: ReadFile,
): Promise<Written> {
  const { mode, git, bytes, unread } = before;
  if (git !== undefined && mode !== 'link' && !unread)
    return { mode, bytes: await readAsCheckedOut(change.root, git, change.oldPath ?? change.path) };
  return bytes
    ? { mode, bytes }
    : refuse(live, change.file, 'has no copy from before, so it cannot be reverted here.');
}

/**
 * Takes back the agent's change to a file, or with `line` only the hunk there, and has the next
 * packet say so. `version` is the one that the person saw. Returns the id that undoes it.
 */
export async function revertChange(
  live: LiveReview,
  { file, version, line, side }: { file: string; version?: string; line?: number; side?: 'old' },
): Promise<string> {
  const change = listedFile(live, file, version);
  const { before, after, status, oldFile } = change;
  if (before?.mode === 'submodule' || after?.mode === 'submodule')
    refuse(live, file, 'is a submodule. Move it back with git.');
  if (change.whyKept !== undefined) refuse(live, file, change.whyKept);
  const restored = before && (await earlierFile(live, change, before));

  const now = present(live, file);
  if (!isStill(now, after))
    refuse(live, file, 'has changed since it was listed. Look at it again first.');
  if (line !== undefined && before && restored && now) {
    const texts = textsOf(change);
    const hunk =
      texts.isComparable &&
      hunkAt(hunksBetween(texts.before ?? '', texts.after ?? ''), line, side ? 'before' : 'after');
    if (!hunk) return refuse(live, file, `has no change at line ${line}. Put the cursor in one.`);
    // A filter can make of a checkout something else than the text that was shown.
    const isAsShown = textsOf({ before: restored, after }).before === texts.before;
    const old = isAsShown ? restored.bytes : (before.bytes ?? restored.bytes);
    const bytes = restoreHunk(now.bytes, old, hunk, change.path);
    const reverted = textsOf({ before: after, after: { ...now, bytes } }).after;
    const diff = unifiedDiff(texts.after ?? '', reverted ?? '') || FINAL_LINE_END;
    return carryOut(live, { file, what: 'hunk', diff: live.store.blobs.putText(diff) }, [
      [file, now, { ...now, bytes }],
    ]);
  }
  const subject = live.listing?.subject;
  const since = change.approvedIn ?? (subject?.scope === 'round' ? subject.since : undefined);
  if (oldFile === undefined)
    return carryOut(live, { file, what: status, since }, [[file, now, restored]]);
  if (present(live, oldFile))
    refuse(live, oldFile, 'is there again, so the file cannot be moved back.');
  return carryOut(live, { file, what: status }, [
    [oldFile, null, restored],
    [file, now, null],
  ]);
}

/** The copies and the event are on disk before any file is touched, so a crash loses nothing. */
function carryOut(
  live: LiveReview,
  revert: Omit<Revert, 'revert' | 'writes'>,
  steps: [file: string, before: Written, after: Written][],
): string {
  for (const [file, , after] of steps) if (after) checkRoom(live, file);
  const id = randomUUID();
  const writes = steps.map(([file, before, after]) => ({
    file,
    before: before && {
      mode: before.mode,
      blob: live.store.blobs.putBytes(before.bytes, { durable: true }),
    },
    after: after && { mode: after.mode, blob: live.store.blobs.putBytes(after.bytes) },
  }));
  const event: ReviewEvent = { type: 'change-reverted', revert: id, ...revert, writes };
  live.journal.append(() => [event]);
  try {
    for (const [file, , after] of steps) writeFile(file, after);
  } catch (error) {
    live.journal.append(() => [{ type: 'revert-undone', revert: id }]);
    for (const [file, before] of steps)
      if (
        !isStill(present(live, file), before && { mode: before.mode, blob: hashOf(before.bytes) })
      )
        writeFile(file, before);
    throw error;
  }
  const [back, gone] = writes;
  if (back && gone)
    live.journal.append(() => [{ type: 'file-moved', from: gone.file, to: back.file }]);
  return id;
}

export function undoRevert(live: LiveReview, id: string): void {
  live.journal.refresh();
  const revert = unsentReverts(live.review).find((known) => known.revert === id);
  if (!revert)
    throw new SignoffError(
      'conflict',
      'The agent has been told of this revert. Ask it to make the change again.',
    );
  const steps = revert.writes.toReversed().map(({ file, before, after }): [string, Written] => {
    if (!isStill(present(live, file), after))
      refuse(live, file, 'has changed since, so it was left as it is. Undo later reverts first.');
    if (before) checkRoom(live, file);
    const bytes = before && live.store.blobs.bytes(before.blob ?? '');
    if (before && !bytes)
      refuse(live, file, 'has lost its copy in the store, so it was left as it is.');
    return [file, before && bytes ? { mode: before.mode, bytes } : null];
  });
  for (const [file, written] of steps) writeFile(file, written);
  const [back, gone] = revert.writes;
  const moved: ReviewEvent[] =
    back && gone ? [{ type: 'file-moved', from: back.file, to: gone.file }] : [];
  live.journal.append(() => [{ type: 'revert-undone', revert: id }, ...moved]);
}
