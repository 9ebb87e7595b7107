import { quickHash } from '../text/hash';
import { uniquePairs } from '../diff';
import type { Span } from '../text/span';
import { isWord, type Passage, type Token } from './passage';
import type { SameRows, Side } from './same-rows';

/** This many tokens that occur once on each side are taken for the start of a shared phrase. */
const SEED_LENGTH = 4;
/** A phrase of this many characters in words is no coincidence, even in a row that is otherwise new. */
const MIN_LONG_PHRASE = 30;
/** A phrase goes on past this many changed tokens, if this many characters in words then match. */
const MOST_SKIPPED = 5;
const MIN_RESUMED = 6;
const MOST_PASSES = 3;
const LEAST_BUDGET = 50_000;

/** The tokens of a side's changed rows, with a gap wherever an unchanged row comes between. */
class Stream {
  readonly tokens: (Token | undefined)[] = [];
  /** The indexes of each row's tokens. */
  readonly rows = new Map<number, Span>();
  readonly beginsRow = new Set<number>();

  constructor(passage: Passage, stretches: Span[]) {
    for (const { start, end } of stretches) {
      for (let row = start; row < end; row++) {
        const first = this.tokens.length;
        for (const token of passage.tokensOf(row)) this.tokens.push(token);
        this.rows.set(row, { start: first, end: this.tokens.length });
        this.beginsRow.add(first);
      }
      this.tokens.push(undefined);
    }
  }

  /** How far a phrase may jump from a token without crossing a gap. */
  reach(index: number, step: -1 | 1): number {
    let distance = 0;
    while (distance <= MOST_SKIPPED && this.tokens[index + (distance + 1) * step]) distance++;
    return distance;
  }

  seeds(): (number | undefined)[] {
    const hashes = this.tokens.map((token) => token && quickHash(token.text));
    return hashes.map((_, index) => {
      let seed = 0;
      for (let step = 0; step < SEED_LENGTH; step++) {
        const hash = hashes[index + step];
        if (hash === undefined) return undefined;
        seed = Math.imul(seed, 0x9e3779b1) ^ hash;
      }
      // Small enough for the engine to keep as an integer. A collision only loses a seed.
      return seed >> 1;
    });
  }
}

export interface PhraseLink {
  to: Token;
  /** Whether the phrase's lines break in other places now, so that rows say nothing about it. */
  isRewrapped: boolean;
}

/** The indexes of one token in the two streams. */
type Pair = [from: number, to: number];

/** Follows the words of changed rows through re-wrapping, splitting, joining and moving. */
export class Phrases {
  readonly links = new Map<Token, PhraseLink>();
  /** The later revision's tokens that are in a phrase. */
  readonly claimed = new Set<Token>();
  private readonly before: Stream;
  private readonly after: Stream;

  constructor(passages: Record<Side, Passage>, same: SameRows) {
    this.before = new Stream(passages.before, same.changed('before'));
    this.after = new Stream(passages.after, same.changed('after'));
    const seeds = [...uniquePairs(this.before.seeds(), this.after.seeds()), ...this.edges(same)];
    const reached = new Int32Array(this.before.tokens.length).fill(-1);
    // Text that repeats could be gone over again and again.
    let budget = MOST_PASSES * reached.length + LEAST_BUDGET;
    const phrases: Pair[][] = [];
    for (const seed of seeds) {
      if (budget < 0 || reached[seed[0]] === seed[1] || !this.isEqual(...seed)) continue;
      const phrase = [...this.grow(seed, -1).reverse(), seed, ...this.grow(seed, 1)];
      for (const [from, to] of phrase) reached[from] = to;
      budget -= phrase.length + MOST_SKIPPED ** 2;
      phrases.push(phrase);
    }
    this.choose(phrases);
  }

  /** Text that goes on from an unchanged row needs no words of its own to be recognised by. */
  private edges(same: SameRows): Pair[] {
    const { before, after } = this;
    return same.changed('before').flatMap(({ start, end }): Pair[] => {
      const { above, below } = same.neighboursOf('before', start);
      return [
        [before.rows.get(start)?.start ?? -1, after.rows.get(above[1] + 1)?.start ?? -1],
        [(before.rows.get(end - 1)?.end ?? 0) - 1, (after.rows.get(below[1] - 1)?.end ?? 0) - 1],
      ];
    });
  }

  private isEqual(from: number, to: number): boolean {
    const token = this.before.tokens[from];
    return token !== undefined && token.text === this.after.tokens[to]?.text;
  }

  private grow(seed: Pair, step: -1 | 1): Pair[] {
    const pairs: Pair[] = [];
    for (let next = this.following(seed, step); next; next = this.following(next, step))
      pairs.push(next);
    return pairs;
  }

  /** The next pair of equal tokens, past a small change if enough after it is equal again. */
  private following([from, to]: Pair, step: -1 | 1): Pair | undefined {
    if (this.isEqual(from + step, to + step)) return [from + step, to + step];
    const [left, right] = [this.before.reach(from, step), this.after.reach(to, step)];
    for (let total = 3; total <= left + right; total++) {
      for (
        let skipped = Math.max(1, total - right);
        skipped <= Math.min(left, total - 1);
        skipped++
      ) {
        const next: Pair = [from + skipped * step, to + (total - skipped) * step];
        if (this.resumesAt(next, step)) return next;
      }
    }
    return undefined;
  }

  private resumesAt([from, to]: Pair, step: -1 | 1): boolean {
    let weight = 0;
    for (let count = 0; this.isEqual(from + count * step, to + count * step); count++) {
      weight += weightOf(this.before.tokens[from + count * step] as Token);
      if (count > 0 && weight >= MIN_RESUMED) return true;
    }
    return false;
  }

  /** Whether a phrase is one whole row that still borders on an unchanged one. */
  private isJoinedRow(phrase: Pair[]): boolean {
    const { before, after } = this;
    const [first, last] = [phrase[0], phrase.at(-1)];
    if (!first || !last || last[0] - first[0] !== last[1] - first[1]) return false;
    const borders = ([from, to]: Pair, step: number): boolean =>
      !before.tokens[from + step] && !after.tokens[to + step];
    const isRow =
      before.beginsRow.has(first[0]) &&
      (before.beginsRow.has(last[0] + 1) || !before.tokens[last[0] + 1]);
    return isRow && (borders(first, -1) || borders(last, 1));
  }

  private freeIn(pairs: Pair[]): Pair[] {
    return pairs.filter(
      ([from, to]) =>
        !this.links.has(this.before.tokens[from] as Token) &&
        !this.claimed.has(this.after.tokens[to] as Token),
    );
  }

  private link(pairs: Pair[], isRewrapped: boolean): void {
    for (const [from, to] of this.freeIn(pairs)) {
      const twin = this.after.tokens[to] as Token;
      this.links.set(this.before.tokens[from] as Token, { to: twin, isRewrapped });
      this.claimed.add(twin);
    }
  }

  /** The longest phrases choose first. A word or two beyond a change may be chance, and comes last. */
  private choose(phrases: Pair[][]): void {
    const { before, after } = this;
    const chosen: [Pair[], boolean][] = [];
    for (const phrase of phrases.sort((a, b) => b.length - a.length)) {
      const free = this.freeIn(phrase);
      const pieces = unbrokenPieces(free);
      const weight = free.reduce((sum, [from]) => sum + weightOf(before.tokens[from] as Token), 0);
      const isRewrapped = pieces.some((piece) =>
        piece.some(
          ([from, to], index) =>
            index > 0 && before.beginsRow.has(from) !== after.beginsRow.has(to),
        ),
      );
      const isWhole = free.length === phrase.length && free.length >= SEED_LENGTH;
      if (weight < MIN_LONG_PHRASE && !(isRewrapped && isWhole) && !this.isJoinedRow(free))
        continue;
      this.link(pieces.filter(({ length }) => length >= SEED_LENGTH).flat(), isRewrapped);
      chosen.push([free, isRewrapped]);
    }
    for (const [free, isRewrapped] of chosen) this.link(free, isRewrapped);
  }
}

function unbrokenPieces(pairs: Pair[]): Pair[][] {
  const pieces: Pair[][] = [];
  for (const pair of pairs) {
    const last = pieces.at(-1)?.at(-1);
    if (last?.[0] === pair[0] - 1 && last[1] === pair[1] - 1) pieces.at(-1)?.push(pair);
    else pieces.push([pair]);
  }
  return pieces;
}

/** How much a token says, in letters. A character that is a token alone says about as much as two. */
export function weightOf(token: Token): number {
  return isWord(token) ? Math.max(2, token.text.length) : 0.25;
}
