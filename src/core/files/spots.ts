import type { Anchor } from '../model';
import type { LineRange } from '../text/lines';
import type { Placed } from '../view';
import type { Side } from './diff-rows';
import type { FileDiff } from './file-diff';

/** A thread on code, or a draft of one. */
export interface CodeRemark extends Placed {
  side: Side;
  /** The text that `place` is in. The host does not say for a draft. */
  revision?: string;
  /** A draft's own anchor. */
  anchor?: Anchor;
}

/** Where in a diff a remark is shown: under the last of these lines. */
export interface Spot extends LineRange {
  side: Side;
  /** False if these lines only stand about where its own did. */
  isExact: boolean;
}

/** `undefined` for a remark that is on the whole file, or has no lines to be near. */
export function spotOf(diff: FileDiff, remark: CodeRemark): Spot | undefined {
  const { side, anchor, place, quote, revision, near } = remark;
  const own = diff[side];
  const isPlacedHere =
    revision === undefined
      ? side === 'new' && own?.lines.text.slice(place?.start, place?.end) === quote
      : revision === own?.revision;
  const span = anchor && anchor.revision === own?.revision ? anchor : isPlacedHere && place;
  const onSide = (shownOn: Side, range: LineRange, isExact: boolean): Spot | undefined => {
    const endLine = Math.min(range.endLine, diff[shownOn]?.texts.length ?? 0);
    const startLine = Math.min(range.startLine, endLine);
    return endLine > 0 ? { side: shownOn, startLine, endLine, isExact } : undefined;
  };
  if (own && span) return onSide(side, own.lines.rangeOf(span), true);

  const offset = near ?? (side === 'new' ? place?.start : undefined);
  const line = offset === undefined ? undefined : diff.new?.lines.lineAt(offset);
  return line === undefined ? undefined : onSide('new', { startLine: line, endLine: line }, false);
}
