import type { Line, MarkdownConfig } from '@lezer/markdown';

const OPENING = /^(:{3,}[ \t]*)(question(?:-multi|-text)?)\s*$/i;
/** Keeps a text of nothing but unclosed questions from taking quadratic time. */
const MOST_MARKS = 100;

/** Where the line starts that closes a question whose body starts at `from`. */
function closingLine(source: string, from: number): number | undefined {
  const marks = /^[ \t>]*(```+|~~~+|:::+)(.*)/gm;
  marks.lastIndex = from;
  let [fence, depth] = ['', 0];
  for (let count = 0, match; count < MOST_MARKS && (match = marks.exec(source)); count++) {
    const [line, mark = '', rest = ''] = match;
    const isBare = !rest.trim();
    if (fence) fence = isBare && mark.startsWith(fence) ? '' : fence;
    else if (!mark.startsWith(':')) fence = rest.includes('`') ? '' : mark;
    else if (/:\s*question/i.test(line)) break;
    else if ((depth += isBare ? -1 : 1) < 0) return match.index;
  }
  return undefined;
}

const opening = ({ text, pos }: Line): RegExpExecArray | null => OPENING.exec(text.slice(pos));

/** Plannotator's `:::question` blocks, as fenced code. One that is never closed is its first line alone. */
export const questions = (source: string): MarkdownConfig => ({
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
        const closing = closingLine(source, end) ?? 0;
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
});
