import type { FileState, Revert, Review } from '../../core/model';
import { askedReverts } from '../../core/outbox/items';
import type { PacketInput } from '../../core/packet';
import { isApplied } from '../../core/text/applied';
import { toLf } from '../../core/text/line-ends';
import { hashOf } from '../../store/blobs';
import { decodeText } from '../../workspace/encoding';
import { readFile, statFile } from '../../workspace/file-state';
import { displayPath } from '../../workspace/paths';
import type { LiveReview } from '../live-review';

type PacketRevert = NonNullable<PacketInput['reverts']>[number];
type Write = Revert['writes'][number];

const textIn = (bytes: Uint8Array | undefined): string | undefined => {
  const text = bytes && decodeText(bytes)?.text;
  return text && toLf(text);
};

/** A file's text on either side of a revert. One that did not exist is empty. */
export function textsOfWrite(
  { store }: LiveReview,
  write: Write,
): Record<'before' | 'after', string | undefined> {
  const textOf = (state: FileState | null): string | undefined =>
    state ? textIn(state.blob === undefined ? undefined : store.blobs.bytes(state.blob)) : '';
  return { before: textOf(write.before), after: textOf(write.after) };
}

function standingOf(live: LiveReview, write: Write): PacketRevert['standing'] {
  const state = statFile(write.file);
  if (!state) return write.after ? (write.before ? 'unknown' : 'undone') : 'holds';
  if (!write.after) return 'undone';
  const { bytes } = readFile(write.file, state, { withBinary: true });
  const hash = bytes && hashOf(bytes);
  if (hash === write.after.blob) return 'holds';
  if (write.before && hash === write.before.blob) return 'undone';
  const [{ before, after }, now] = [textsOfWrite(live, write), textIn(bytes)];
  if (before === undefined || after === undefined || now === undefined) return 'unknown';
  const [isOut, isBack] = [isApplied(before, after, now), isApplied(after, before, now)];
  if (isOut !== isBack) return isOut ? 'holds' : 'undone';
  // A later revert of the same file explains a text that its lines alone do not.
  const last = live.review.reverts
    .flatMap(({ writes }) => writes)
    .findLast(({ file }) => file === write.file);
  return last?.after?.blob === hash ? 'holds' : 'unknown';
}

/** The reverts that the agent was told of, and whose change it has made again. */
export function redoneReverts(live: LiveReview, review = live.review): Review['reverts'] {
  if (live.isOffBranch) return [];
  return askedReverts(review).filter(({ writes }) =>
    writes.some((write) => standingOf(live, write) === 'undone'),
  );
}

/** What a packet says of a revert, which the agent may have overwritten since. */
export function packetRevert(live: LiveReview, revert: Revert): PacketRevert {
  const { what, since, file, diff, writes } = revert;
  const { root } = live.review;
  const standings = writes.map((write) => standingOf(live, write));
  return {
    what,
    since,
    path: displayPath(root, file),
    restoredPath: displayPath(root, writes[0]?.file ?? file),
    diff: diff && live.textOf(diff),
    standing: standings.find((standing) => standing !== 'holds') ?? 'holds',
  };
}
