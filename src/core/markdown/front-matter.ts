import type { Span } from '../text/span';

/** At the left edge YAML has only keys, the items of a list, and the ends of brackets. */
const KEY = /^(?:[\p{L}\p{N}_$][\p{L}\p{N}_$ ./-]{0,60}|"[^"]*"|'[^']*'):(?:\s|$)/u;
const ITEM_OR_BRACKET = /^(?:-(?:\s|$)|[\]}])/;

/** A YAML block that opens the document. Markdown between two rules is not one. */
export function findFrontMatter(source: string): { end: number; content: Span } | undefined {
  const opening = /^---[ \t]*\n/.exec(source);
  const closing = opening && /\n(?:---|\.\.\.)[ \t]*(?=\n|$)/.exec(source);
  if (!opening || !closing) return undefined;
  const content = { start: opening[0].length, end: closing.index };
  const [first = '', ...rest] = source.slice(content.start, content.end).match(/^[^\s#].*/gm) ?? [];
  const isYaml =
    KEY.test(first) && rest.every((line) => KEY.test(line) || ITEM_OR_BRACKET.test(line));
  return isYaml ? { end: closing.index + closing[0].length, content } : undefined;
}
