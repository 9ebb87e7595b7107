import { dice, trigramsIn } from '../text/similarity';
import type { Passage } from './passage';
import type { SameRows, Side } from './same-rows';

/** The least similarity, from 0 to 1, by how surely the place of a row is the same. */
const LEAST = {
  betweenSameNeighbours: 0.12,
  besideSameNeighbour: 0.25,
  inPlace: 0.35,
  elsewhere: 0.6,
};
/** The most that is added to the similarity when rows compete for one partner. */
const IN_PLACE_BONUS = 0.15;
const CONTEXT_BONUS = 0.2;
/** How many rows from an unchanged neighbour are searched, and how common a word may be to lead further. */
const REACH = 40;
const MOST_ROWS_PER_WORD = 8;
const MOST_RIVALRY_DEPTH = 50;
/** In trigrams compared. Past it, as in a huge file of lookalike lines, no more rows are paired. */
const BUDGET = 20_000_000;
/** What scoring a likely pair costs besides, in the same unit. */
const OVERHEAD = 200;

interface Pair {
  before: number;
  after: number;
  score: number;
}

const OTHER = { before: 'after', after: 'before' } as const;

/**
 * Pairs the changed rows of two revisions one to one, the most alike first. Only the rows that are
 * asked about and their rivals are compared, so a huge rewrite costs no more than a small one.
 */
export class SimilarRows {
  private readonly pairs = { before: new Map<number, Pair[]>(), after: new Map<number, Pair[]>() };
  private readonly trigrams = {
    before: new Map<number, Int32Array>(),
    after: new Map<number, Int32Array>(),
  };
  private readonly rowsByWord: Partial<Record<Side, Map<string, number[]>>> = {};
  private readonly taken = new Map<string, boolean>();
  private spent = 0;

  constructor(
    private readonly passages: Record<Side, Passage>,
    private readonly same: SameRows,
  ) {}

  partnerOf(before: number): number | undefined {
    if (this.spent > BUDGET) return undefined;
    const partner = this.surePartnerOf('before', before) ?? this.rewriteOf(before);
    // A search that was cut short has not seen every rival.
    return this.spent > BUDGET ? undefined : partner;
  }

  /** The places before the first row and after the last one are partners too. */
  private surePartnerOf(side: Side, index: number): number | undefined {
    const [own, other] = [this.same.twins[side], this.same.twins[OTHER[side]]];
    const twin = own[index];
    if (twin === undefined) return index < 0 ? -1 : other.length;
    if (twin !== -1) return twin;
    return this.pairsOf(side, index).find((pair) => this.isTaken(pair, 0))?.[OTHER[side]];
  }

  /** A row that keeps little of its wording is still known by standing next to the same rows. */
  private rewriteOf(before: number): number | undefined {
    const [below, above] = [1, -1].map((step) => {
      const neighbour = this.surePartnerOf('before', before + step);
      return neighbour === undefined ? undefined : neighbour - step;
    });
    const least = above === below ? LEAST.betweenSameNeighbours : LEAST.besideSameNeighbour;
    return [above, below].find(
      (after) =>
        after !== undefined &&
        this.surePartnerOf('after', after) === undefined &&
        dice(this.trigramsOf('before', before), this.trigramsOf('after', after)) >= least,
    );
  }

  /** A pair holds unless a better one that holds wants one of its rows. */
  private isTaken(pair: Pair, depth: number): boolean {
    const key = `${pair.before} ${pair.after}`;
    const beats = (rival: Pair): boolean =>
      byScore(rival, pair) < 0 && (depth > MOST_RIVALRY_DEPTH || this.isTaken(rival, depth + 1));
    const isTaken =
      this.taken.get(key) ??
      !(
        this.pairsOf('before', pair.before).some(beats) ||
        this.pairsOf('after', pair.after).some(beats)
      );
    this.taken.set(key, isTaken);
    return isTaken;
  }

  /** The pairs that a row could be in, the best first. */
  private pairsOf(side: Side, index: number): Pair[] {
    if (this.spent > BUDGET) return [];
    const pairs =
      this.pairs[side].get(index) ??
      [...this.candidatesFor(side, index)]
        .flatMap(
          (other) =>
            (side === 'before' ? this.compare(index, other) : this.compare(other, index)) ?? [],
        )
        .sort(byScore);
    this.pairs[side].set(index, pairs);
    return pairs;
  }

  private candidatesFor(side: Side, index: number): Set<number> {
    const twins = this.same.twins[OTHER[side]];
    const { above, below } = this.same.neighboursOf(side, index);
    const found = new Set<number>();
    for (const [[from, twin], step] of [
      [above, 1],
      [below, -1],
    ] as const) {
      const expected = twin + index - from;
      const first = Math.abs(index - from) > REACH ? expected - step * (REACH / 2) : twin + step;
      for (let count = 0; count < REACH && twins[first + count * step] === -1; count++) {
        found.add(first + count * step);
      }
    }
    const byWord = (this.rowsByWord[OTHER[side]] ??= this.indexWords(OTHER[side]));
    for (const { text } of this.passages[side].tokensOf(index)) {
      const rows = byWord.get(text) ?? [];
      if (rows.length <= MOST_ROWS_PER_WORD && found.size < 4 * REACH)
        rows.forEach((row) => found.add(row));
    }
    return found;
  }

  private indexWords(side: Side): Map<string, number[]> {
    const byWord = new Map<string, number[]>();
    for (const { start, end } of this.same.changed(side)) {
      for (let row = start; row < end; row++) {
        for (const { text } of this.passages[side].tokensOf(row)) {
          const rows = byWord.get(text);
          if (!rows) byWord.set(text, [row]);
          else if (rows.length <= MOST_ROWS_PER_WORD && rows.at(-1) !== row) rows.push(row);
        }
      }
    }
    return byWord;
  }

  private compare(before: number, after: number): Pair | undefined {
    const [left, right] = [this.trigramsOf('before', before), this.trigramsOf('after', after)];
    const similarity = dice(left, right);
    this.spent += left.length + right.length + (similarity < LEAST.inPlace ? 0 : OVERHEAD);
    if (similarity < LEAST.inPlace) return undefined;
    const [old, now] = [
      this.same.neighboursOf('before', before),
      this.same.neighboursOf('after', after),
    ];
    const sides = Number(old.above[0] === now.above[1]) + Number(old.below[0] === now.below[1]);
    if (sides === 0 && similarity < LEAST.elsewhere) return undefined;
    // Of rows that are equally alike, the one with the more alike neighbours is the same row.
    const context = [-1, 1].map((step) =>
      dice(this.trigramsOf('before', before + step), this.trigramsOf('after', after + step)),
    );
    const around = ((context[0] ?? 0) + (context[1] ?? 0)) / 2;
    return {
      before,
      after,
      score: similarity + (IN_PLACE_BONUS * sides) / 2 + CONTEXT_BONUS * around,
    };
  }

  private trigramsOf(side: Side, index: number): Int32Array {
    const trigrams =
      this.trigrams[side].get(index) ?? trigramsIn(this.passages[side].rows[index]?.text ?? '');
    this.trigrams[side].set(index, trigrams);
    return trigrams;
  }
}

function byScore(a: Pair, b: Pair): number {
  return b.score - a.score || a.before - b.before || a.after - b.after;
}
