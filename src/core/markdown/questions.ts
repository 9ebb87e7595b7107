import type { Line, MarkdownConfig } from '@lezer/markdown';
import { partitionPoint } from '../text/span';

const OPENING = /^(:{3,}[ \t]*)(question(?:-multi|-text)?)\s*$/i;
/** Keeps a text of nothing but unclosed questions from taking quadratic time. */
const MOST_MARKS = 100;

/** A line that opens or closes a fence or a `:::` block. */
interface MarkLine {
  start: number;
  mark: string;
  isBare: boolean;
  hasBacktick: boolean;
  isQuestion: boolean;
}

function markLines(source: string): MarkLine[] {
  return Array.from(source.matchAll(/^[ \t>]*(```+|~~~+|:::+)(.*)/gm), (match) => {
    const [line, mark = '', rest = ''] = match;
    const [isBare, hasBacktick] = [!rest.trim(), rest.includes('`')];
    return {
      start: match.index,
      mark,
      isBare,
      hasBacktick,
      isQuestion: /:\s*question/i.test(line),
    };
  });
}

/** Where the line starts that closes a question whose body starts at `from`. */
function closingLine(lines: readonly MarkLine[], from: number): number | undefined {
  const first = partitionPoint(lines, ({ start }) => start >= from);
  let [fence, depth] = ['', 0];
  for (const line of lines.slice(first, first + MOST_MARKS)) {
    const { mark, isBare } = line;
    if (fence) fence = isBare && mark.startsWith(fence) ? '' : fence;
    else if (!mark.startsWith(':')) fence = line.hasBacktick ? '' : mark;
    else if (line.isQuestion) break;
    else if ((depth += isBare ? -1 : 1) < 0) return line.start;
  }
  return undefined;
}

const opening = ({ text, pos }: Line): RegExpExecArray | null => OPENING.exec(text.slice(pos));

/** Plannotator's `:::question` blocks, as fenced code. One that is never closed is its first line alone. */
export function questions(source: string): MarkdownConfig {
  let lines: MarkLine[] | undefined;
  return {
    parseBlock: [
      {
        name: 'Question',
        after: 'FencedCode',
        parse(context, line): boolean {
          const [, colons = '', name] = opening(line) ?? [];
          if (!name) return false;
          const start = context.lineStart + line.pos;
          const lineEnd = (): number => context.lineStart + line.text.length;
          let end = lineEnd();
          const closing = closingLine((lines ??= markLines(source)), end) ?? 0;
          const parts = [
            context.elt('CodeMark', start, start + colons.length),
            context.elt('CodeInfo', start + colons.length, start + colons.length + name.length),
          ];
          while (
            context.nextLine() &&
            context.lineStart <= closing &&
            // Only this field, which Lezer's types leave out, tells that a quote or a list has ended.
            (line as Line & { depth: number }).depth >= context.depth
          ) {
            end = lineEnd();
            parts.push(
              context.lineStart === closing
                ? context.elt('CodeMark', closing + line.pos, end)
                : context.elt('CodeText', context.lineStart + line.basePos, end + 1),
            );
          }
          context.addElement(context.elt('FencedCode', start, end, parts));
          return true;
        },
        endLeaf: (_context, line) => opening(line) !== null,
      },
    ],
  };
}
