import { SpanMapper } from '../core/anchors/span-mapper';
import type { Anchor } from '../core/model';
import { Lines } from '../core/text/lines';
import type { Span } from '../core/text/span';
import type { Placed } from '../core/view';
import type { Version } from './live-document';

/** Finds anchors in later revisions of one document, comparing any two revisions only once. */
export class Placer {
  /** Dropped when the target changes, as these are large. */
  private mappers = new Map<string, SpanMapper>();
  private texts = new Map<string, string | undefined>();
  private target?: { revision: string; lines: Lines; placed: Map<string, Placed> };
  /** Steps between past revisions never change, and are kept. */
  private readonly steps = new Map<string, Span | null>();

  constructor(private readonly readText: (revision: string) => string | undefined) {}

  /**
   * Goes by way of the revisions in `between`, so that text which changes a little in each round
   * is still recognised when nothing of the original is left.
   */
  place(anchor: Anchor, between: string[], version: Version): Placed {
    if (this.target?.revision !== version.revision) {
      this.target = {
        revision: version.revision,
        lines: new Lines(version.text),
        placed: new Map(),
      };
      this.mappers = new Map();
      this.texts = new Map([[version.revision, version.text]]);
    }
    const key = [anchor.revision, anchor.start, anchor.end, ...between].join();
    const placed =
      this.target.placed.get(key) ?? this.find(anchor, between, version, this.target.lines);
    this.target.placed.set(key, placed);
    return placed;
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
