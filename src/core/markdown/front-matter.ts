import type { Span } from '../text/span';

/** A YAML block that opens the document. A rule followed by prose is not one. */
export function findFrontMatter(source: string): { end: number; content: Span } | undefined {
  const opening = /^---[ \t]*\n(?=(?:[ \t]*(?:#[^\n]*)?\n){0,20}[^\s#][^\n:]*:(?:\s|$))/.exec(
    source,
  );
  if (!opening) return undefined;
  const closing = /\n(?:---|\.\.\.)[ \t]*(?=\n|$)/.exec(source);
  if (!closing) return undefined;
  return {
    end: closing.index + closing[0].length,
    content: { start: opening[0].length, end: closing.index },
  };
}
