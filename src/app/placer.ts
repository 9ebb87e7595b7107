import { SpanMapper } from '../core/anchors/span-mapper';
import type { Anchor } from '../core/model';
import type { Span } from '../core/text/span';
import type { Placed } from '../core/view';
import type { LiveDocument } from './live-document';

interface Origin {
  text: string;
  mapper?: SpanMapper;
  spans: Map<string, Span | null>;
}

/** Finds anchors in a document's current text, comparing each earlier revision with it only once. */
export class Placer {
  private revision = '';
  private readonly origins = new Map<string, Origin>();

  constructor(
    private readonly document: LiveDocument,
    private readonly textOf: (revision: string) => string | undefined,
  ) {}

  place(anchor: Anchor): Placed {
    const { current, lines } = this.document;
    const origin =
      anchor.revision === current.revision ? undefined : this.originOf(anchor.revision);
    const span = origin ? this.mapped(origin, anchor) : { start: anchor.start, end: anchor.end };
    if (!span) return { quote: origin?.text.slice(anchor.start, anchor.end) };
    return {
      place: { ...span, ...lines.rangeOf(span) },
      quote: current.text.slice(span.start, span.end),
    };
  }

  private originOf(revision: string): Origin {
    if (this.revision !== this.document.current.revision) {
      this.revision = this.document.current.revision;
      for (const [known, { text }] of this.origins)
        this.origins.set(known, { text, spans: new Map() });
    }
    const origin = this.origins.get(revision) ?? {
      text: this.textOf(revision) ?? '',
      spans: new Map(),
    };
    this.origins.set(revision, origin);
    return origin;
  }

  private mapped(origin: Origin, span: Span): Span | null {
    // Without its revision, as when the blob is damaged, an anchor means nothing.
    if (origin.text === '') return null;
    const key = `${span.start}-${span.end}`;
    if (!origin.spans.has(key)) {
      origin.mapper ??= new SpanMapper(origin.text, this.document.current.text);
      origin.spans.set(key, origin.mapper.map(span));
    }
    return origin.spans.get(key) ?? null;
  }
}
