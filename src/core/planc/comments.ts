import { withPlainMarkers } from '../markdown/markers';
import { splitLines, type LineEdit } from '../text/line-edits';
import type { Span } from '../text/span';
import { frontMatterLength } from './marks';

/** `at` is a line's index, from 0. The span is the heading's words. */
export interface Heading extends Span {
  at: number;
  text: string;
}

export interface PlancComment {
  at: number;
  text: string;
  /** Absent above the first heading. */
  heading?: Heading;
}

export type NewComment = Omit<PlancComment, 'at'>;

const MARKER = '**[comment]:**';
const COMMENT = /^>\s*\*\*\[comment\]:\*\*\s*(\S.*)$/;
const HEADING = /^( {0,3}#{1,6}[ \t]+)(\S.*)$/;
const FENCE = /^\s*(?:(?:[-+*]|\d+[.)])\s+)?(`{3,}(?=[^`]*$)|~{3,})/;

export function mayHaveComments(text: string): boolean {
  return text.includes(MARKER);
}

export function commentLine(text: string): string {
  return `> ${MARKER} ${text}`;
}

/** The lines outside the front matter and code fences, with their index and offset. */
export function* proseLines(text: string): Generator<{ at: number; line: string; start: number }> {
  const lines = splitLines(text);
  const bodyAt = frontMatterLength(lines);
  let openFence: string | undefined;
  let nextStart = 0;
  for (const [at, line] of lines.entries()) {
    const start = nextStart;
    nextStart += line.length + 1;
    if (at < bodyAt) continue;
    const fence = FENCE.exec(line)?.[1];
    if (openFence !== undefined) {
      if (fence?.startsWith(openFence) && line.trim() === fence) openFence = undefined;
      continue;
    }
    openFence = fence;
    yield { at, line, start };
  }
}

/** The `#` headings and planc's comment lines. */
export function readOutline(text: string): { headings: Heading[]; comments: PlancComment[] } {
  const headings: Heading[] = [];
  const comments: PlancComment[] = [];
  for (const { at, line, start: lineStart } of proseLines(text)) {
    const [, hashes = '', words] = HEADING.exec(withPlainMarkers(line.trimEnd())) ?? [];
    const start = lineStart + hashes.length;
    if (words !== undefined) headings.push({ at, text: words, start, end: start + words.length });
    const comment = COMMENT.exec(line.trim())?.[1];
    if (comment !== undefined) comments.push({ at, text: comment, heading: headings.at(-1) });
  }
  return { headings, comments };
}

/** Puts comments directly under their headings, in the order given, with a blank line on each side. */
export function editsForComments(text: string, comments: readonly NewComment[]): LineEdit[] {
  const lines = splitLines(text);
  const top = frontMatterLength(lines);
  const inserts = new Map<number, string[]>();
  for (const { heading, text: words } of comments) {
    const at = heading ? heading.at + 1 : top;
    const insert = inserts.get(at) ?? [];
    insert.push('', commentLine(words));
    inserts.set(at, insert);
  }
  return [...inserts].map(([at, insert]) => ({
    at,
    remove: 0,
    insert: [...insert.slice(at === 0 ? 1 : 0), ...(lines[at]?.trim() ? [''] : [])],
  }));
}
