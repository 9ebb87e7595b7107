import { commonRuns, uniquePairs } from '../diff';
import { partitionPoint, type Span } from '../text/span';
import type { Row } from './passage';

/** A row this short, with no neighbour that stayed too, may be the same by chance. */
const MIN_LONE_LENGTH = 16;

export type Side = 'before' | 'after';

/** The rows that two revisions share word for word, whether they stayed in order or were moved. */
export class SameRows {
  /** For each row of a side, its index on the other side, or -1. */
  readonly twins: Record<Side, Int32Array>;
  /** The rows of each side that have a twin, in order. */
  private readonly matched: Record<Side, number[]>;

  constructor(
    private readonly before: Row[],
    private readonly after: Row[],
  ) {
    this.twins = {
      before: new Int32Array(before.length).fill(-1),
      after: new Int32Array(after.length).fill(-1),
    };
    const textsOf = (rows: Row[]): string[] => rows.map(({ text }) => text);
    for (const run of commonRuns(textsOf(before), textsOf(after))) {
      if (this.isTelling(run.before, run.length)) this.join(run.before, run.after, run.length);
    }
    this.findMoved();
    const withTwin = (twins: Int32Array): number[] =>
      [...twins.keys()].filter((index) => twins[index] !== -1);
    this.matched = { before: withTwin(this.twins.before), after: withTwin(this.twins.after) };
  }

  /** The twins of the nearest matched rows above and below a row; the ends of the text count. */
  neighboursOf(side: Side, index: number): { above: [number, number]; below: [number, number] } {
    const [matched, twins] = [this.matched[side], this.twins[side]];
    const otherLength = this.twins[side === 'before' ? 'after' : 'before'].length;
    const next = partitionPoint(matched, (row) => row > index);
    const [above = -1, below = twins.length] = [matched[next - 1], matched[next]];
    return { above: [above, twins[above] ?? -1], below: [below, twins[below] ?? otherLength] };
  }

  /** The stretches of consecutive rows that have no twin. */
  changed(side: Side): Span[] {
    const stretches: Span[] = [];
    let start = 0;
    for (const end of [...this.matched[side], this.twins[side].length]) {
      if (end > start) stretches.push({ start, end });
      start = end + 1;
    }
    return stretches;
  }

  private isTelling(first: number, length: number): boolean {
    return length > 1 || (this.before[first]?.text.length ?? 0) >= MIN_LONE_LENGTH;
  }

  private join(before: number, after: number, length: number): void {
    for (let step = 0; step < length; step++) {
      this.twins.before[before + step] = after + step;
      this.twins.after[after + step] = before + step;
    }
  }

  /** Grows each left-over row that is the only one of its kind on both sides into a block. */
  private findMoved(): void {
    const leftOver = (rows: Row[], twins: Int32Array): (string | undefined)[] =>
      rows.map(({ text }, index) => (twins[index] === -1 ? text : undefined));
    const isFreeTwin = (before: number, after: number): boolean =>
      this.twins.before[before] === -1 &&
      this.twins.after[after] === -1 &&
      this.before[before]?.text === this.after[after]?.text;
    const seeds = uniquePairs(
      leftOver(this.before, this.twins.before),
      leftOver(this.after, this.twins.after),
    );
    for (let [before, after] of seeds) {
      if (!isFreeTwin(before, after)) continue;
      while (isFreeTwin(before - 1, after - 1)) [before, after] = [before - 1, after - 1];
      let length = 1;
      while (isFreeTwin(before + length, after + length)) length++;
      if (this.isTelling(before, length)) this.join(before, after, length);
    }
  }
}
