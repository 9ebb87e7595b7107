import type { Span } from '../text/span';
import { Alignment, linkInOrder, type Link } from './alignment';
import { isWord, type Token } from './passage';
import { weightOf } from './phrases';

/** The share of a span that must remain: in a row that is known to be the same, and otherwise. */
const LEAST_SURVIVAL = { inSameRow: 0.15, otherwise: 0.3 };
/** In characters: how much new text may stand in for, or come between, the words of one passage. */
const MOST_INSERTED = 300;
const NEAR = 40;

type Kept = Required<Link>;
/** Towards the start of the text, or towards its end. */
type Direction = -1 | 1;

const weigh = (links: Link[]): number => links.reduce((sum, { from }) => sum + weightOf(from), 0);
const edgeOf = (span: Span, direction: Direction): number =>
  direction > 0 ? span.end : span.start;

/**
 * Finds spans of one text in a later one. A span that cannot be recognised is outdated (null),
 * which is better than being on the wrong text.
 */
export class SpanMapper {
  private readonly alignment: Alignment;

  constructor(before: string, after: string) {
    this.alignment = new Alignment(before, after);
  }

  map(span: Span): Span | null {
    const rows = this.alignment.before.rowsIn(span);
    const unchanged = this.shiftedWith(rows.start, span);
    if (unchanged) return unchanged;
    // An empty line or a list's marker has no words, and goes with the row after or before it.
    if (rows.start >= rows.end) return this.shiftedWith(rows.start - 1, span) ?? null;
    return this.mapByTokens(span, rows);
  }

  /** For a span that is gone: about where it stood. */
  gapLeftBy(span: Span): number {
    const { before, after, same } = this.alignment;
    const row = before.rowsIn(span).start;
    const { above, below } = same.neighboursOf('before', row);
    // Of neighbours that are out of order one was moved, and the nearer is the one that stayed.
    const nearer = Math.abs(above[1] - row) < Math.abs(below[1] - row) ? above[1] + 1 : below[1];
    const next = above[1] < below[1] ? Math.min(above[1] + row - above[0], below[1]) : nearer;
    return after.rows[next]?.start ?? after.text.length;
  }

  /** The span where its row's twin is, if it reads the same there. */
  private shiftedWith(row: number, { start, end }: Span): Span | undefined {
    const { before, after, same } = this.alignment;
    const [old, now] = [before.rows[row], after.rows[same.twins.before[row] ?? -1]];
    if (!old || !now) return undefined;
    const moved = { start: start + now.start - old.start, end: end + now.start - old.start };
    const isInside = moved.start >= 0 && moved.end <= after.text.length;
    return isInside && after.text.startsWith(before.text.slice(start, end), moved.start)
      ? moved
      : undefined;
  }

  private mapByTokens(span: Span, rows: Span): Span | null {
    const links = this.linksAround(rows);
    const isOwn = ({ from }: Link): boolean => from.end > span.start && from.start < span.end;
    const [first, last] = [links.findIndex(isOwn), links.findLastIndex(isOwn)];
    if (first < 0) return null;
    const own = links.slice(first, last + 1);
    const kept = largestPiece(own, span);
    const [head, tail] = [kept[0], kept.at(-1)];
    const newStart = head === own[0] ? undefined : this.newEdge(links, first, -1, head);
    const newEnd = tail === own.at(-1) ? undefined : this.newEdge(links, last, 1, tail);
    const [start, end] = [newStart ?? head?.to.start, newEnd ?? tail?.to.end];
    if (start === undefined || end === undefined || start >= end) return null;

    const survival = weigh(kept) / weigh(own);
    // The words on both sides stayed, so what is between them now took the span's place.
    const isFramed =
      (newStart !== undefined || this.staysBeside(links[first - 1], head)) &&
      (newEnd !== undefined || this.staysBeside(tail, links[last + 1]));
    const isSwamped = survival < 0.5 && end - start > 3 * (span.end - span.start) + MOST_INSERTED;
    if (isSwamped || (!isFramed && survival < this.leastSurvival(span, rows))) return null;
    return this.withEdgesOf(span, { start, end }, own);
  }

  /** Whether two words that were neighbours in a row still are. */
  private staysBeside(left?: Link, right?: Link): boolean {
    if (!left?.to || !right?.to || !isWord(left.from) || !isWord(right.from)) return false;
    const { before, after } = this.alignment;
    const isSpace = (text: string, start: number, end: number): boolean =>
      /^[ \t]*$/.test(text.slice(start, end));
    return (
      isSpace(before.text, left.from.end, right.from.start) &&
      left.to.end <= right.to.start &&
      after.tokensAt({ start: left.to.end, end: right.to.start }).length === 0
    );
  }

  private leastSurvival(span: Span, rows: Span): number {
    const row = this.alignment.before.rows[rows.start];
    const isOneRow = rows.end - rows.start === 1;
    if (!row || !isOneRow || this.alignment.linksOf(rows.start).partner === undefined)
      return LEAST_SURVIVAL.otherwise;
    return span.start <= row.start && span.end >= row.end ? 0 : LEAST_SURVIVAL.inSameRow;
  }

  /** The links of some rows and of the row on either side, with short gaps between them filled in. */
  private linksAround(rows: Span): Link[] {
    const { before, after } = this.alignment;
    const links: Link[] = [];
    for (let row = rows.start - 1; row <= rows.end; row++) {
      for (const link of this.alignment.linksOf(row).links) links.push(link);
    }
    let previous = -1;
    for (const [index, { from, to }] of links.entries()) {
      if (!to) continue;
      const [above, gapStart] = [links[previous], previous + 1];
      previous = index;
      if (!above?.to || index === gapStart) continue;
      const gap = { start: above.to.end, end: to.start };
      const crossed = before.rowsIn({ start: above.from.start, end: from.end });
      // A whole row that is gone has had its chance to find a partner.
      if (
        gap.start >= gap.end ||
        gap.end - gap.start > MOST_INSERTED ||
        crossed.end - crossed.start > 2
      )
        continue;
      const gone = links.slice(gapStart, index).map((link) => link.from);
      linkInOrder(gone, after.tokensAt(gap)).forEach(
        (link, step) => (links[gapStart + step] = link),
      );
    }
    return links;
  }

  /**
   * Where the new wording begins or ends, for a span whose outermost token, at `index`, is gone.
   * That is known only if the span reached right up to a token that stayed, or to its row's end.
   * `inner` is the nearest of the span's tokens that stayed.
   */
  private newEdge(
    links: Link[],
    index: number,
    direction: Direction,
    inner?: Kept,
  ): number | undefined {
    const limit = this.limitBeyond(links, index, direction, inner);
    if (limit === undefined) return undefined;
    const reach = inner ? edgeOf(inner.to, direction) : limit - direction * MOST_INSERTED;
    const room = (limit - reach) * direction;
    if (room <= 0 || room > MOST_INSERTED) return undefined;
    const between = { start: Math.min(reach, limit), end: Math.max(reach, limit) };
    const outermost = this.alignment.after.tokensAt(between).at(direction > 0 ? -1 : 0);
    return outermost && edgeOf(outermost, direction);
  }

  private limitBeyond(
    links: Link[],
    index: number,
    direction: Direction,
    inner?: Kept,
  ): number | undefined {
    const { before, after } = this.alignment;
    const token = links[index]?.from as Token;
    const row = before.rowsIn(token).start;
    const outer = links[index + direction];
    const neighbour =
      outer?.to ?? (outer && inner && this.nextLike(outer.from, inner.to, direction));
    const beside = neighbour && edgeOf(neighbour, direction > 0 ? -1 : 1);
    if (token !== before.tokensOf(row).at(direction > 0 ? -1 : 0)) return beside;

    const { partner, isRewrapped } = this.alignment.linksOf(row);
    if (neighbour && before.isWrappedAt(row, direction)) {
      const stillBeginsRow =
        neighbour === after.tokensOf(after.rowsIn(neighbour).start).at(direction > 0 ? 0 : -1);
      if (isRewrapped || !stillBeginsRow) return beside;
    }
    const bounds = after.rows[partner ?? (inner ? after.rowsIn(inner.to).start : -1)];
    return bounds && edgeOf(bounds, direction);
  }

  /** The first token that reads like `token` within a few words of `origin`, in the later text. */
  private nextLike(token: Token, origin: Token, direction: Direction): Token | undefined {
    const edge = edgeOf(origin, direction);
    const near = this.alignment.after.tokensAt(
      direction > 0 ? { start: edge, end: edge + NEAR } : { start: edge - NEAR, end: edge },
    );
    return (direction > 0 ? near : near.reverse()).find(({ text }) => text === token.text);
  }

  /** Gives back what the span held of its end tokens, or of the markers and spaces beyond them. */
  private withEdgesOf(span: Span, found: Span, own: Link[]): Span {
    const { before, after } = this.alignment;
    const [first, last] = [own[0] as Link, own.at(-1) as Link];
    let { start, end } = found;

    const lead = before.text.slice(span.start, first.from.start);
    if (span.start > first.from.start) {
      if (first.to?.start === start) start += span.start - first.from.start;
    } else if (after.text.endsWith(lead, start)) {
      start -= lead.length;
    } else if (lead.trim() && after.rows[after.rowsIn(found).start]?.start === start) {
      // The marker is another now, as after renumbering.
      const lineStart = after.lines.startOf(after.lines.lineAt(start));
      start = lineStart + after.text.slice(lineStart, start + 1).search(/\S/);
    }

    const trail = before.text.slice(last.from.end, span.end);
    if (span.end < last.from.end) {
      if (last.to?.end === end) end -= last.from.end - span.end;
    } else if (after.text.startsWith(trail, end)) {
      end += trail.length;
    }
    return { start, end };
  }
}

/** The tokens of a span that stayed or, if it was torn apart, those of the part that says most. */
function largestPiece(links: Link[], span: Span): Kept[] {
  const RECENT_PIECES = 8;
  const pieces: Kept[][] = [];
  for (const link of links.filter((each): each is Kept => each.to !== undefined)) {
    const piece = pieces.slice(-RECENT_PIECES).findLast((candidate) => {
      const last = candidate.at(-1) as Kept;
      const inserted = link.to.start - last.to.end - (link.from.start - last.from.end);
      return link.to.start >= last.to.end && inserted <= MOST_INSERTED + span.end - span.start;
    });
    if (piece) piece.push(link);
    else pieces.push([link]);
  }
  const weights = pieces.map(weigh);
  return (
    pieces[
      weights.reduce((best, weight, index) => (weight > (weights[best] ?? 0) ? index : best), 0)
    ] ?? []
  );
}
