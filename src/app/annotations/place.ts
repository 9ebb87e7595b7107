import type { Remark } from '../../core/annotations';
import { SignoffError } from '../../core/errors';
import { RenderedQuotes } from '../../core/import/rendered-quotes';
import { parseMarkdown } from '../../core/markdown/parse';
import { isMarkdownPath } from '../../core/markdown/title';
import type { Thread } from '../../core/model';
import { toLf } from '../../core/text/line-ends';
import { Lines } from '../../core/text/lines';
import type { Span } from '../../core/text/span';
import { canonicalPath, isInside } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { textsOf } from '../changes/changed-file';
import type { LiveReview } from '../live-review';
import { spanOfLines } from '../tool-comments';

export type Spot = Pick<Thread, 'file' | 'anchor' | 'side'>;

/** Finds where remarks belong. It reads each text once, and stores those that get an anchor. */
export class RemarkPlacer {
  private readonly texts = new Map<string, { lines: Lines; revision: string }>();
  private readonly shown = new Map<string, RenderedQuotes>();

  constructor(private readonly live: LiveReview) {}

  /** A quote that no document has leaves its remark on the whole review. */
  place({ quote, code }: Remark): Spot {
    if (code) return this.placeOnCode(code);
    for (const { file, current } of quote === undefined ? [] : this.live.documents) {
      const span = this.find(file, current.text, toLf(quote ?? ''));
      if (span)
        return {
          file,
          anchor: { ...span, revision: this.kept(file, () => current.text).revision },
        };
    }
    return {};
  }

  /** As it is shown, or else as it is written. */
  private find(file: string, text: string, quote: string): Span | undefined {
    if (isMarkdownPath(file) && !this.shown.has(file))
      this.shown.set(file, new RenderedQuotes(parseMarkdown(text).blocks));
    const shown = this.shown.get(file)?.spanOf(quote);
    const start = shown ? -1 : text.indexOf(quote);
    return start < 0 ? shown : { start, end: start + quote.length };
  }

  private placeOnCode({ path, lines: range, side }: NonNullable<Remark['code']>): Spot {
    const { review, listing } = this.live;
    const file = canonicalPath(path, review.root);
    const folders = [review.root, ...(review.changes?.folders ?? [])];
    if (!this.live.document(file) && !folders.some((folder) => isInside(folder, file)))
      throw new SignoffError('bad-input', `${path} is outside the review's folders.`);
    const change = listing?.files.get(file);
    if (!range && change) return { file };

    const read = (): string => {
      if (!side) return readTextFile(file, path).text;
      const before = change && textsOf(change).before;
      if (before !== undefined) return before;
      throw new SignoffError('bad-input', `${path} has no old side among this review's changes.`);
    };
    const { lines, revision } = this.kept(side ? `old ${file}` : file, read);
    if (!range) return { file };
    return { file, side, anchor: { ...spanOfLines(path, range, lines), revision } };
  }

  private kept(key: string, read: () => string): { lines: Lines; revision: string } {
    let known = this.texts.get(key);
    if (!known) {
      const text = read();
      known = { lines: new Lines(text), revision: this.live.store.blobs.putText(text) };
      this.texts.set(key, known);
    }
    return known;
  }
}
