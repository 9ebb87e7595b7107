import type { Element, LeafBlockParser, MarkdownConfig, MarkdownParser } from '@lezer/markdown';

/* Within one paragraph Lezer's time grows with the square of several things. These bound each. */

const SPACE = 32;
const SMALL_H = 104;
const SMALL_W = 119;
/** Spaces that end no line, and a host name that is longer than any can be. */
const PLAIN_RUN = / {2,}(?![ \n])|(?:www\.|https?:\/\/)[\w.-]{254,}/y;
const MOST_DEFINITION_LINES = 50;

/** For each of these Lezer may search the rest of the paragraph, or all that came before. */
const MARK = /[*_~`[\]<);]/g;
/** Past this many marks a piece ends with its line, and at twice as many wherever it is. */
const MARKS_IN_PIECE = 1000;

export const boundedScans: MarkdownConfig = {
  parseInline: [
    {
      name: 'PlainRun',
      before: 'HardBreak',
      parse({ text, offset }, next, at): number {
        if (next !== SPACE && next !== SMALL_H && next !== SMALL_W) return -1;
        PLAIN_RUN.lastIndex = at - offset;
        return PLAIN_RUN.test(text) ? offset + PLAIN_RUN.lastIndex : -1;
      },
    },
  ],
  parseBlock: [
    {
      name: 'UnclosedDefinition',
      before: 'LinkReference',
      leaf: (_context, { content }) => (content.startsWith('[') ? definitionStopper() : null),
    },
  ],
};

/** Lezer's parser of link definitions, the next in the list, reads a paragraph again at each line. */
function definitionStopper(): LeafBlockParser {
  let lines = 0;
  return {
    nextLine(_context, _line, { parsers }): boolean {
      if (++lines === MOST_DEFINITION_LINES) parsers.splice(parsers.indexOf(this) + 1, 1);
      return false;
    },
    finish: () => false,
  };
}

/** Changes `parser` to read a paragraph of very many marks in pieces. A pair that a cut parts stays text. */
export function withInlinesInPieces(parser: MarkdownParser): MarkdownParser {
  const parseWhole = parser.parseInline.bind(parser);
  parser.parseInline = (text, offset): Element[] => {
    if (text.length <= MARKS_IN_PIECE) return parseWhole(text, offset);
    const starts = pieceStarts(text);
    return starts.flatMap((start, index) =>
      parseWhole(text.slice(start, starts[index + 1]), offset + start),
    );
  };
  return parser;
}

function pieceStarts(text: string): number[] {
  const starts = [0];
  let [count, previous] = [0, 0];
  for (const { index } of text.matchAll(MARK)) {
    const lineEnd = ++count > MARKS_IN_PIECE ? text.slice(previous, index).indexOf('\n') : -1;
    if (lineEnd >= 0 || count > 2 * MARKS_IN_PIECE) {
      starts.push(lineEnd >= 0 ? previous + lineEnd + 1 : index);
      count = 1;
    }
    previous = index;
  }
  return starts;
}
