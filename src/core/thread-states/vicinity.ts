import { changesBetween, uniquePairs, type Change } from '../diff';
import type { ThreadKind } from '../model';
import { dice, trigramsIn } from '../text/similarity';
import { partitionPoint, type Span } from '../text/span';
import type { Unit } from './units';

export interface Surroundings {
  /** Of the same two texts. Without it, they are compared anew. */
  vicinity?: Vicinity;
  /** The passages of the other threads in the new text. New text on one of them answers that thread. */
  others?: () => Span[];
}

/** Two units that share this much of their trigrams are one, reworded. */
const MIN_LIKENESS = 0.5;

/** Indexes of units, from `first` up to but not including `end`. */
interface Run {
  first: number;
  end: number;
}

/** Compares two revisions of a text once, and tells what happened around a passage whose own words stayed. */
export class Vicinity {
  private readonly before: Unit[];
  private readonly after: Unit[];
  private readonly changes: Change[];
  /** For each unit that stands once in both texts: its old index, by its new one. */
  private readonly origins: Map<number, number>;

  constructor(before: string, after: string, unitsOf: (text: string) => Unit[]) {
    [this.before, this.after] = [unitsOf(before), unitsOf(after)];
    const [old, now] = [this.before, this.after].map((units) => units.map((unit) => unit.wording));
    this.changes = changesBetween(old ?? [], now ?? []);
    this.origins = new Map(uniquePairs(old ?? [], now ?? []).map(([from, to]) => [to, from]));
  }

  /** Whether a passage stands among other text than it did. */
  isMoved(old: Span, now: Span): boolean {
    const [from, to] = [runOf(this.before, old), runOf(this.after, now)];
    const own = indexesOf(to).filter((index) => {
      const origin = this.origins.get(index) ?? -1;
      return origin >= from.first && origin < from.end;
    });
    if (own.length === 0) return false;
    if (own.every((index) => this.changeAt(index))) return true;
    // Of two neighbours that changed places, a diff keeps one and moves the other across it.
    const [previous = -1, next = Infinity] = [to.first - 1, to.end].map((at) =>
      this.origins.get(at),
    );
    return (
      (previous >= from.end &&
        this.origins.get(to.first - 1 - (previous - from.end)) === from.end) ||
      (next < from.first && this.origins.get(to.end + (from.first - 1 - next)) === from.first - 1)
    );
  }

  /**
   * The passage's block as it was and, if new text stands in or right next to it, as it is with that
   * text. A Replace or a Delete says what to do with its own words, so no other text answers it.
   */
  newText(
    kind: ThreadKind,
    old: Span,
    now: Span,
    others?: () => Span[],
  ): Record<'before' | 'after', Span> | undefined {
    const passage = runOf(this.after, now);
    if (kind === 'replace' || kind === 'delete' || passage.first === passage.end) return undefined;
    const block = blockOf(this.after, passage);
    const inside = indexesOf(block).filter((index) => this.isNew(index));
    const beside = [block.first - 1, block.end].flatMap((index) => this.addedBlockAt(index));
    const taken = inside.length + beside.length > 0 ? (others?.() ?? []) : [];
    const added = [...inside, ...beside].filter((index) => {
      const { start, end } = spanOf(this.after, { first: index, end: index + 1 });
      return !taken.some((other) => other.start < end && other.end > start);
    });
    if (added.length === 0) return undefined;
    const first = added.reduce((least, index) => Math.min(least, index), block.first);
    const end = added.reduce((most, index) => Math.max(most, index + 1), block.end);
    return {
      before: spanOf(this.before, blockOf(this.before, runOf(this.before, old))),
      after: spanOf(this.after, { first, end }),
    };
  }

  private changeAt(index: number): Change | undefined {
    const change = this.changes[partitionPoint(this.changes, ({ afterEnd }) => afterEnd > index)];
    return change && change.after <= index ? change : undefined;
  }

  private isNew(index: number): boolean {
    return this.changeAt(index) !== undefined && !this.origins.has(index);
  }

  /** The units of the block at `index` if it was added. One that rewords or replaces another was not. */
  private addedBlockAt(index: number): number[] {
    const change = this.changeAt(index);
    if (!change || this.after[index]?.isHeading) return [];
    const own = indexesOf(blockOf(this.after, { first: index, end: index + 1 }));
    const gone = this.before.slice(change.before, change.beforeEnd);
    const came = this.after.slice(change.after, change.afterEnd);
    const blocksIn = (units: Unit[]): number => new Set(units.map(({ block }) => block)).size;
    if (!own.every((each) => this.isNew(each)) || blocksIn(came) <= blocksIn(gone)) return [];
    const trigrams = trigramsIn(this.after[index]?.wording ?? '');
    const isReworded = [gone[0], gone.at(-1)].some(
      (unit) => unit && dice(trigramsIn(unit.wording), trigrams) >= MIN_LIKENESS,
    );
    return isReworded ? [] : own;
  }
}

function indexesOf({ first, end }: Run): number[] {
  return Array.from({ length: end - first }, (_, offset) => first + offset);
}

/** The units that a span overlaps. */
function runOf(units: Unit[], { start, end }: Span): Run {
  const first = partitionPoint(units, (unit) => unit.end > start);
  return {
    first,
    end: Math.max(
      first,
      partitionPoint(units, (unit) => unit.start >= end),
    ),
  };
}

/** A run, widened to whole blocks. */
function blockOf(units: Unit[], run: Run): Run {
  const [from = 0, to = 0] = [units[run.first]?.block, units[run.end - 1]?.block];
  return {
    first: partitionPoint(units, ({ block }) => block >= from),
    end: partitionPoint(units, ({ block }) => block > to),
  };
}

function spanOf(units: Unit[], { first, end }: Run): Span {
  return { start: units[first]?.start ?? 0, end: units[end - 1]?.end ?? 0 };
}
