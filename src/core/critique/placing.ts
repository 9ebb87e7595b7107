import { SignoffError } from '../errors';
import { VisibleText } from '../markdown/find';
import { parseMarkdown } from '../markdown/parse';
import { withWholeMarks } from '../markdown/selection';
import { isMarkdownPath } from '../markdown/title';
import { plainText, type Node } from '../markdown/tree';
import { Lines } from '../text/lines';
import { occurrences, type Span } from '../text/span';
import type { Material, Part } from './parts';
import type { GivenFinding } from './reply';

/** More than a line number could tell apart. */
const MAX_MATCHES = 1000;

const rendered = new WeakMap<Material, { blocks: Node[]; text: VisibleText }>();

/** Each place that has the quote, whatever white space is between its words. */
function placesInSource(quote: string, { text }: Material, within: Span): Span[] {
  const [words, part] = [quote.trim().split(/\s+/), text.slice(within.start, within.end)];
  const [first = '', ...rest] = words;
  const gap = /\s+/y;
  return (first ? occurrences(part, first) : []).flatMap((start) => {
    let end = start + first.length;
    for (const word of rest) {
      gap.lastIndex = end;
      if (!gap.test(part) || !part.startsWith(word, gap.lastIndex)) return [];
      end = gap.lastIndex + word.length;
    }
    return [{ start: within.start + start, end: within.start + end }];
  });
}

/** None for a text that is nested too deeply to be rendered. */
function blocksOf(text: string): Node[] {
  try {
    return parseMarkdown(text).blocks;
  } catch (error) {
    if (error instanceof SignoffError) return [];
    throw error;
  }
}

/** Each place that reads as the quote once it is rendered. */
function placesAsRendered(quote: string, material: Material, within: Span): Span[] {
  if (!isMarkdownPath(material.path)) return [];
  const blocks = rendered.get(material)?.blocks ?? blocksOf(material.text);
  const text = rendered.get(material)?.text ?? new VisibleText(blocks);
  rendered.set(material, { blocks, text });
  return text
    .find(quote.trim(), MAX_MATCHES, { matchCase: true })
    .filter(({ start, end }) => start >= within.start && end <= within.end)
    .map((span) => withWholeMarks(blocks, span));
}

export interface FindingPlace {
  material?: Material;
  span?: Span;
}

/** The one place that a finding quotes. With none, or several that its line does not tell apart, only its file. */
export function placeFinding({ file, line, quote }: GivenFinding, { shown }: Part): FindingPlace {
  const named = shown.filter(({ material: { path } }) => path === file?.replace(/^\.\//, ''));
  const searched = named.length > 0 ? named : shown;
  const search = (
    wanted: string,
    places = placesInSource,
  ): Required<FindingPlace>[] | undefined => {
    const all = searched.flatMap(({ material, span }) =>
      places(wanted, material, span).map((found) => ({ material, span: found })),
    );
    return all.length > 0 ? all : undefined;
  };
  const unnumbered = quote.replace(/^\d+\+?\| ?/gm, '');
  const found =
    search(quote) ??
    search(unnumbered) ??
    // A model drops all of the Markdown marks, or only some.
    search(unnumbered, placesAsRendered) ??
    search(plainText(blocksOf(unnumbered)), placesAsRendered) ??
    [];
  const lines = new Map(searched.map(({ material }) => [material, new Lines(material.text)]));
  const [only, another] =
    found.length > 1
      ? found.filter(({ material, span }) => lines.get(material)?.lineAt(span.start) === line)
      : found;
  if (only && !another) return only;
  return { material: lines.size === 1 ? searched[0]?.material : undefined };
}
