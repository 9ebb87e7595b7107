import { SpanMapper } from '../core/anchors/span-mapper';
import type { Change } from '../core/diff';
import { counterpart, hunksBetween } from '../core/files/hunks';
import type { Anchor } from '../core/model';
import { Lines, type LineRange } from '../core/text/lines';
import { occurrences, type Span } from '../core/text/span';
import type { Placed } from '../core/view';
import type { Version } from './live-document';

/** A shorter one could well be there by chance. */
const MIN_REPLACEMENT_LENGTH = 4;

/** Finds anchors in later revisions of one document, comparing any two revisions only once. */
export class Placer {
  /** Dropped when the target changes, as these are large. */
  private mappers = new Map<string, SpanMapper>();
  private texts = new Map<string, string | undefined>();
  private lines = new Map<string, Lines>();
  private hunks = new Map<string, Change[]>();
  private target?: { revision: string; lines: Lines; placed: Map<string, Placed> };
  /** Steps between past revisions never change, and are kept. */
  private readonly steps = new Map<string, Span | null>();

  constructor(private readonly readText: (revision: string) => string | undefined) {}

  /**
   * Goes by way of the revisions in `between`, so that text which changes a little in each round
   * is still recognised when nothing of the original is left.
   */
  place(anchor: Anchor, between: string[], version: Version): Placed {
    const target = this.aimAt(version);
    const key = [anchor.revision, anchor.start, anchor.end, ...between].join();
    const placed = target.placed.get(key) ?? this.find(anchor, between, version, target.lines);
    target.placed.set(key, placed);
    return placed;
  }

  /** An anchor on the old side of a diff stays in its own text. `near` is where that stood in `version`. */
  placeOld(anchor: Anchor, version: Version): Placed {
    const { lines } = this.aimAt(version);
    const [own, stood] = [
      this.linesOf(anchor.revision),
      this.counterpartIn(anchor, version.revision),
    ];
    if (!own || !stood) return { quote: '' };
    const { start, end } = anchor;
    return {
      place: { start, end, ...own.rangeOf(anchor) },
      quote: own.text.slice(start, end),
      near: lines.startOf(Math.min(stood.startLine, lines.count)),
    };
  }

  /**
   * Text that was replaced just as a thread asked may share no word with what is there now. The
   * thread is then on its replacement, if that is new and stands once where the text stood.
   */
  placeReplacement(
    anchor: Anchor,
    replacement: string,
    near: number | undefined,
  ): Placed | undefined {
    const [lines, wanted] = [this.target?.lines, replacement.trim()];
    if (!lines || near === undefined || wanted.length < MIN_REPLACEMENT_LENGTH) return undefined;
    const within = (text: Lines, { startLine, endLine }: LineRange): number[] => {
      const { start, end } = text.spanOf(Math.max(1, startLine - 1), endLine + 1);
      return occurrences(text.text.slice(start, end + wanted.length - 1), wanted, 2).map(
        (at) => start + at,
      );
    };
    const [start, another] = within(lines, lines.rangeOf({ start: near, end: near }));
    const old = this.linesOf(anchor.revision);
    if (
      start === undefined ||
      another !== undefined ||
      !old ||
      within(old, old.rangeOf(anchor)).length > 0
    )
      return undefined;
    const span = { start, end: start + wanted.length };
    return { place: { ...span, ...lines.rangeOf(span) }, quote: wanted };
  }

  /** The lines of another revision that stand where the anchor's did. */
  counterpartIn(anchor: Anchor, revision: string): LineRange | undefined {
    const [own, other] = [this.linesOf(anchor.revision), this.textOf(revision)];
    if (!own || other === undefined) return undefined;
    const key = `${anchor.revision} ${revision}`;
    const hunks = this.hunks.get(key) ?? hunksBetween(own.text, other);
    this.hunks.set(key, hunks);
    return counterpart(hunks, own.rangeOf(anchor));
  }

  linesOf(revision: string): Lines | undefined {
    const text = this.textOf(revision);
    if (text !== undefined && !this.lines.has(revision)) this.lines.set(revision, new Lines(text));
    return this.lines.get(revision);
  }

  private aimAt({ revision, text }: Version): NonNullable<Placer['target']> {
    if (this.target?.revision === revision) return this.target;
    this.mappers = new Map();
    this.hunks = new Map();
    this.lines = new Map();
    this.texts = new Map([[revision, text]]);
    return (this.target = { revision, lines: new Lines(text), placed: new Map() });
  }

  /** The anchor in the last of `revisions` that still had its text. */
  follow(anchor: Anchor, revisions: string[]): Anchor {
    return revisions.reduce((from, revision) => {
      if (revision === anchor.revision) return anchor;
      const key = [from.revision, from.start, from.end, revision].join();
      if (!this.steps.has(key)) this.steps.set(key, this.map(from, revision));
      const span = this.steps.get(key);
      return span ? { revision, ...span } : from;
    }, anchor);
  }

  textOf(revision: string): string | undefined {
    if (!this.texts.has(revision)) this.texts.set(revision, this.readText(revision));
    return this.texts.get(revision);
  }

  private find(
    anchor: Anchor,
    between: string[],
    { revision, text }: Version,
    lines: Lines,
  ): Placed {
    const last = anchor.revision === revision ? anchor : this.follow(anchor, between);
    // The original wording may have come back.
    const span = this.map(last, revision) ?? (last === anchor ? null : this.map(anchor, revision));
    if (span)
      return {
        place: { ...span, ...lines.rangeOf(span) },
        quote: text.slice(span.start, span.end),
      };
    return {
      quote: this.textOf(anchor.revision)?.slice(anchor.start, anchor.end) ?? '',
      near: this.mapperFor(last.revision, revision)?.gapLeftBy(last),
    };
  }

  private map({ revision, start, end }: Anchor, to: string): Span | null {
    return revision === to
      ? { start, end }
      : (this.mapperFor(revision, to)?.map({ start, end }) ?? null);
  }

  /** Without its revision, as when the blob is damaged, an anchor means nothing. */
  private mapperFor(from: string, to: string): SpanMapper | undefined {
    const [before, after, key] = [this.textOf(from), this.textOf(to), `${from} ${to}`];
    if (before === undefined || after === undefined) return undefined;
    if (!this.mappers.has(key)) this.mappers.set(key, new SpanMapper(before, after));
    return this.mappers.get(key);
  }
}
