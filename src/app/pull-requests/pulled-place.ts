import type { Thread } from '../../core/model';
import { excerptOf, readPatch, readsAs, rowsAt } from '../../core/pull-requests/patch';
import { Lines, type LineRange } from '../../core/text/lines';
import type { Blobs } from '../../store/blobs';
import type { Checkout } from './checkout';
import type { DiffTexts } from './diff-texts';
import type { Post } from './github';

export interface PulledPlace extends Pick<Thread, 'file' | 'anchor' | 'side'> {
  /** The lines that it was written on. */
  quote?: string;
  /** It runs from removed lines to added ones, and its anchor holds only those at its end. */
  isOnBothSides?: boolean;
}

/**
 * Anchors a comment in the text that it was written on, from where it is followed into the local
 * file like any other. A line number counts only if the comment's own piece of the diff agrees.
 */
export async function placeOfComment(
  comment: Post,
  { checkout, texts, blobs }: { checkout: Checkout; texts: DiffTexts; blobs: Blobs },
): Promise<PulledPlace> {
  const { path, start_side: startSide, original_commit_id: commit } = comment;
  const file = path ? checkout.fileAt(path) : undefined;
  if (!path || file === undefined) return {};
  if (comment.subject_type === 'file') return { file };

  const side = comment.side ?? 'RIGHT';
  const isOnBothSides = (startSide ?? side) !== side;
  const hunks = readPatch(comment.diff_hunk ?? '');
  const rangeOf = (start?: number | null, end?: number | null): LineRange | undefined =>
    end ? { startLine: isOnBothSides ? end : (start ?? end), endLine: end } : undefined;
  const now = rangeOf(comment.start_line, comment.line);
  const then = rangeOf(comment.original_start_line, comment.original_line);
  const rows = then && rowsAt(hunks, side, then);

  const anchoredIn = (text: string | undefined, range: LineRange): PulledPlace | undefined => {
    const lines = new Lines(text ?? '');
    const { startLine, endLine } = range;
    if (!text || startLine < 1 || startLine > endLine || endLine > lines.count) return undefined;
    const span = lines.spanOf(startLine, endLine);
    const quote = text.slice(span.start, span.end);
    if (rows && !readsAs(rows, quote)) return undefined;
    const anchor = { revision: blobs.putText(text), ...span };
    return { file, anchor, side: side === 'LEFT' ? 'old' : undefined, quote, isOnBothSides };
  };
  const inOriginal = async (range: LineRange): Promise<PulledPlace | undefined> => {
    if (side === 'RIGHT' && commit) return anchoredIn(await texts.textAt(commit, path), range);
    return rows && anchoredIn(await texts.textOn(side, path), range);
  };
  return (
    (now && anchoredIn(await texts.textOn(side, path), now)) ??
    (then && (await inOriginal(then))) ??
    (rows && anchoredIn(excerptOf(hunks, side), then)) ?? { file }
  );
}
