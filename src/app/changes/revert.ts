import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { unifiedDiff, type Change } from '../../core/diff';
import { SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import { hunkAt, hunksBetween } from '../../core/files/hunks';
import type { Reverted } from '../../core/files/outcomes';
import type { FileState, Revert } from '../../core/model';
import { unsentReverts } from '../../core/outbox/items';
import { hashOf } from '../../store/blobs';
import { restoreHunk } from '../../workspace/edit-bytes';
import { obstacleTo, readFile, statFile, type ReadFile } from '../../workspace/file-state';
import { readAsCheckedOut } from '../../workspace/git-checkout';
import { lfsPointer } from '../../workspace/git-lfs';
import { canonicalPath, displayPath } from '../../workspace/paths';
import {
  withRescued,
  writeFiles,
  type Content,
  type FileWrite,
  type Written,
} from '../../workspace/write-files';
import type { LiveReview } from '../live-review';
import { textsOf } from './changed-file';
import { listedFile } from './files';
import type { ListedFile } from './listing';
import { doubtOfOrigin } from './origin';
import { othersWithWorkIn, reportedEdits } from './other-work';
import { writeAndRecord } from './recorded-write';
import { requireSameBranch } from './off-branch';

export interface RevertTarget {
  file: string;
  /** The one that the person saw. */
  version?: string;
  /** Only the hunk there is taken back. */
  line?: number;
  side?: 'old';
  /** The warning that the person has said yes to. */
  despite?: string;
}

interface Plan {
  revert: Omit<Revert, 'revert' | 'writes'>;
  writes: FileWrite[];
  message: string;
  hunk?: Change;
}

const FINAL_LINE_END = '\\ Only the line end at the end of the file changed';

function refuse(live: LiveReview, file: string, reason: string): never {
  throw new SignoffError('conflict', `${displayPath(live.review.root, file)} ${reason}`);
}

/** The file with all of its bytes, which an undo will need. */
function present(live: LiveReview, file: string): Content | null {
  if (canonicalPath(path.dirname(file)) !== path.dirname(file))
    refuse(live, file, 'is behind a link now, so it was left as it is.');
  const state = statFile(file);
  if (!state) return null;
  const { mode, permissions, mtime, bytes } = readFile(file, state, { withBinary: true });
  return bytes
    ? { mode, permissions, mtime, bytes }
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

function isStill(now: Content | null, then: FileState | null): boolean {
  if (!now || !then) return now === then;
  if (then.blob !== undefined) return hashOf(now.bytes) === then.blob;
  return now.bytes.length === then.size && (then.mtime ?? now.mtime) === now.mtime;
}

async function earlierFile(
  live: LiveReview,
  change: ListedFile,
  before: ReadFile,
): Promise<Content> {
  const { mode, permissions, git, bytes, unread } = before;
  if (git !== undefined && mode !== 'link' && !unread)
    return { mode, bytes: await readAsCheckedOut(change.root, git, change.oldPath ?? change.path) };
  return bytes
    ? { mode, permissions, bytes }
    : refuse(live, change.file, 'has no copy from before, so it cannot be reverted here.');
}

/**
 * Takes back the agent's change to a file, or one hunk of it, and has the next packet say so. If
 * more than that agent's work may go, it does nothing but warn, until it is asked `despite` that.
 */
export async function revertChange(live: LiveReview, target: RevertTarget): Promise<Reverted> {
  const { file, version, despite } = target;
  requireSameBranch(live.review);
  const change = listedFile(live, file, version);
  const { before, after, whyKept } = change;
  if (before?.mode === 'submodule' || after?.mode === 'submodule')
    refuse(live, file, 'is a submodule. Move it back with git.');
  if (whyKept !== undefined) refuse(live, file, whyKept);
  const restored = before && (await earlierFile(live, change, before));
  const now = present(live, file);
  if (!isStill(now, after))
    refuse(live, file, 'has changed since it was listed. Look at it again first.');
  if (now && lfsPointer(restored?.bytes) && !lfsPointer(now.bytes))
    refuse(
      live,
      file,
      'would get a Git LFS pointer in place of its data, so it was left as it is.',
    );

  const plan =
    target.line !== undefined && restored && now
      ? planForHunk(live, change, restored, now, target)
      : planForFile(live, change, restored, now);
  const warning = await warningFor(live, change, plan);
  if (warning !== undefined && warning !== despite) return { message: warning };
  const id = randomUUID();
  return { revert: id, message: withRescued(plan.message, carryOut(live, id, plan)) };
}

function planForHunk(
  live: LiveReview,
  change: ListedFile,
  restored: Content,
  now: Content,
  { line = 0, side }: RevertTarget,
): Plan {
  const { file, after } = change;
  const texts = textsOf(change);
  // A filter can make of a checkout something else than what was shown, which may be its pointer.
  if (!texts.isComparable || textsOf({ before: restored, after }).before !== texts.before)
    refuse(live, file, 'cannot be compared by its lines. Revert the whole file.');
  const hunks = hunksBetween(texts.before ?? '', texts.after ?? '');
  const hunk =
    hunkAt(hunks, line, side ? 'before' : 'after') ??
    refuse(live, file, `has no change at line ${line}. Put the cursor in one.`);
  const reverted = { ...now, bytes: restoreHunk(now.bytes, restored.bytes, hunk, change.path) };
  const text = textsOf({ before: after, after: reverted }).after;
  const diff = live.store.blobs.putText(
    unifiedDiff(texts.after ?? '', text ?? '') || FINAL_LINE_END,
  );
  return {
    revert: { file, what: 'hunk', diff },
    writes: [{ file, before: now, after: reverted }],
    message: `Reverted a change in ${displayPath(live.review.root, file)}.`,
    hunk,
  };
}

function planForFile(
  live: LiveReview,
  { file, status, oldFile, approvedIn }: ListedFile,
  restored: Content | null,
  now: Content | null,
): Plan {
  const { root } = live.review;
  const done = `Reverted ${displayPath(root, file)}`;
  if (oldFile === undefined) {
    const subject = live.listing?.subject;
    const since = approvedIn ?? (subject?.scope === 'round' ? subject.since : undefined);
    const how = !restored
      ? ': deleted the whole file, as it was new'
      : now
        ? ''
        : ': brought it back';
    return {
      revert: { file, what: status, since },
      writes: [{ file, before: now, after: restored }],
      message: `${done}${how}.`,
    };
  }
  if (present(live, oldFile))
    refuse(live, oldFile, 'is there again, so the file cannot be moved back.');
  return {
    revert: { file, what: status },
    writes: [
      { file: oldFile, before: null, after: restored },
      { file, before: now, after: null },
    ],
    message: `${done}: moved it back to ${displayPath(root, oldFile)}, with its old text.`,
  };
}

/** It refuses to delete what is surely not an agent's. */
async function warningFor(
  live: LiveReview,
  change: ListedFile,
  { writes, hunk }: Plan,
): Promise<string | undefined> {
  const name = displayPath(live.review.root, change.file);
  const edits = reportedEdits(live, change);
  const doubt = writes.some(({ after }) => !after)
    ? await doubtOfOrigin(live, change, edits)
    : undefined;
  if (doubt?.isSure)
    refuse(
      live,
      change.file,
      `${doubt.reason}, so it was not deleted. Delete it by hand if you mean to.`,
    );
  const others = othersWithWorkIn(live, change, edits, hunk);
  const whose = others.length > 1 ? `${others.length} sessions` : 'another session';
  const warnings = [
    doubt && `Reverting deletes ${name}, which ${doubt.reason} and may be your own.`,
    others.length > 0 &&
      `Reverting ${hunk ? 'this change in ' : ''}${name} also takes back the work of ${whose} (${[...new Set(others)].join(', ')}).`,
  ];
  return warnings.filter(Boolean).join(' ') || undefined;
}

/** The copies and the event are on disk before any file is touched, so a crash loses nothing. */
function carryOut(live: LiveReview, id: string, { revert, writes }: Plan): Written {
  for (const { file, after } of writes) if (after) checkRoom(live, file);
  const kept = (content: Content | null, durable: boolean): FileState | null =>
    content && {
      mode: content.mode,
      permissions: content.permissions,
      blob: live.store.blobs.putBytes(content.bytes, { durable }),
    };
  const event: ReviewEvent = {
    type: 'change-reverted',
    revert: id,
    ...revert,
    writes: writes.map(({ file, before, after }) => ({
      file,
      before: kept(before, true),
      after: kept(after, false),
    })),
  };
  live.journal.append(() => [event]);
  let written: Written;
  try {
    written = writeFiles(writes);
  } catch (error) {
    live.journal.append(() => [{ type: 'revert-undone', revert: id }]);
    throw error;
  }
  const [back, gone] = writes;
  if (back && gone)
    live.journal.append(() => [{ type: 'file-moved', from: gone.file, to: back.file }]);
  return written;
}

/** Says what it did. */
export function undoRevert(live: LiveReview, id: string): string {
  live.journal.refresh();
  const revert = live.review.reverts.find((known) => known.revert === id);
  if (!revert) return 'Nothing was written: that revert is already undone.';
  if (!unsentReverts(live.review).includes(revert))
    throw new SignoffError(
      'conflict',
      'The agent has been told of this revert. Ask it to make the change again.',
    );
  requireSameBranch(live.review);
  const isLast = live.review.reverts.findLast(({ file }) => file === revert.file) === revert;
  const writes = revert.writes.toReversed().map(({ file, before, after }): FileWrite => {
    const now = present(live, file);
    if (!isStill(now, after) && !isStill(now, before))
      refuse(
        live,
        file,
        `has changed since, so it was left as it is.${isLast ? '' : ' Undo later reverts first.'}`,
      );
    if (!before) return { file, before: now, after: null };
    checkRoom(live, file);
    const bytes =
      live.store.blobs.bytes(before.blob ?? '') ??
      refuse(live, file, 'has lost its copy in the store, so it was left as it is.');
    return {
      file,
      before: now,
      after: { mode: before.mode, permissions: before.permissions, bytes },
    };
  });
  const [back, gone] = revert.writes;
  const moved: ReviewEvent[] =
    back && gone ? [{ type: 'file-moved', from: back.file, to: gone.file }] : [];
  const written = writeAndRecord(live, writes, [{ type: 'revert-undone', revert: id }, ...moved]);
  return withRescued(
    `The change to ${displayPath(live.review.root, revert.file)} is back.`,
    written,
  );
}
