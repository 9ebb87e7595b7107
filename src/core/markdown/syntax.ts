import { GFM, parser, type MarkdownConfig } from '@lezer/markdown';
import type { Span } from '../text/span';
import { boundedScans, withInlinesInPieces } from './bounds';
import { plainBrackets } from './brackets';
import { withPlainMarkers } from './markers';
import { questions } from './questions';

const LEFT_BRACKET = 91;
const TILDE = 126;
const FOOTNOTE_INDENT = 4;

const footnotes: MarkdownConfig = {
  defineNodes: [
    {
      name: 'Footnote',
      block: true,
      composite(_context, line): boolean {
        const base = line.baseIndent + FOOTNOTE_INDENT;
        if (line.next >= 0 && line.indent < base) return false;
        line.moveBaseColumn(base);
        return true;
      },
    },
    'FootnoteLabel',
    'FootnoteReference',
  ],
  parseBlock: [
    {
      name: 'Footnote',
      before: 'LinkReference',
      parse(context, line): false | null {
        const label = footnoteLabel(line.text, line.pos);
        if (!label || line.indent >= line.baseIndent + FOOTNOTE_INDENT) return false;
        const start = context.lineStart + line.pos;
        context.startComposite('Footnote', line.pos);
        context.addElement(context.elt('FootnoteLabel', start, start + label.length));
        line.moveBase(line.skipSpace(line.pos + label.length));
        return null;
      },
      endLeaf: (_context, line) => footnoteLabel(line.text, line.pos) !== undefined,
    },
  ],
  parseInline: [
    {
      name: 'FootnoteReference',
      before: 'Link',
      parse(context, next, at): number {
        if (next !== LEFT_BRACKET) return -1;
        const match = /^\[\^[^\s[\]]+\](?!\()/.exec(context.slice(at, at + 100));
        if (!match) return -1;
        return context.addElement(context.elt('FootnoteReference', at, at + match[0].length));
      },
    },
  ],
};

function footnoteLabel(line: string, at: number): string | undefined {
  if (line.charCodeAt(at) !== LEFT_BRACKET) return undefined;
  return /^\[\^[^\s[\]]+\]:/.exec(line.slice(at))?.[0];
}

const SINGLE_TILDE = { resolve: 'Strikethrough', mark: 'StrikethroughMark' };

/** GitHub also strikes `~this~`. Only whole words count, so `~/a` and `~5 ms` stay as they are. */
const singleTildeStrikethrough: MarkdownConfig = {
  parseInline: [
    {
      name: 'SingleTilde',
      after: 'Strikethrough',
      parse(context, next, at): number {
        if (next !== TILDE) return -1;
        const [before, after] = [context.slice(at - 1, at), context.slice(at + 1, at + 2)];
        const opens = !before.trim() && /[\p{L}]/u.test(after);
        const closes = /[\p{L}\p{N}.!?]/u.test(before) && /^[\s.,;:!?)]?$/.test(after);
        return opens || closes ? context.addDelimiter(SINGLE_TILDE, at, at + 1, opens, closes) : -1;
      },
    },
  ],
};

const markdown = parser.configure([GFM, footnotes, singleTildeStrikethrough, boundedScans]);

/**
 * CommonMark ends `**「this」**` only before a space, which Chinese and Japanese do not have. The
 * parser is shown a letter in place of such a punctuation mark.
 */
const CJK_MARK_IN_STRONG =
  /[\u3001-\u3011\uff01-\uff0f\uff1a-\uff1f](?=\*\*\p{L})|(?<=\p{L}\*\*)[「『（【《]/gu;

/** A node of Lezer's tree, as plain data. */
export interface Syntax extends Span {
  name: string;
  children: Syntax[];
}

/** Parses `source` from `start` on. `onDepth` may throw to refuse deep nesting. */
export function parseSyntax(
  source: string,
  start: number,
  onDepth: (depth: number) => void,
): Syntax {
  const masked =
    source.slice(0, start).replace(/[^\n]/g, ' ') + withPlainMarkers(source.slice(start));
  const input = masked.replace(/^[ \t>|:-]+$/gm, withPipeLast).replace(CJK_MARK_IN_STRONG, '字');
  const cursor = withInlinesInPieces(markdown.configure([plainBrackets(input), questions(input)]))
    .parse(input)
    .cursor();
  const read = (depth: number): Syntax => {
    onDepth(depth);
    const node: Syntax = { name: cursor.name, start: cursor.from, end: cursor.to, children: [] };
    if (!cursor.firstChild()) return node;
    // A list and its item, or a row and its table, are one level to a reader.
    const step = /List$|^Table|^Document$|^Paragraph$/.test(node.name) ? 0 : 1;
    do node.children.push(read(depth + step));
    while (cursor.nextSibling());
    cursor.parent();
    return node;
  };
  return read(0);
}

/** Lezer misses a table whose delimiter row ends in spaces. This keeps the row's length. */
function withPipeLast(row: string): string {
  const trimmed = row.trimEnd();
  if (!trimmed.endsWith('|') || !trimmed.includes('-')) return row;
  return `${trimmed.slice(0, -1).padEnd(row.length - 1)}|`;
}
