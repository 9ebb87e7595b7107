import { decodeEscapes } from './characters';
import type { Syntax } from './syntax';
import { lineRuns, textRun, type CodeBlock, type TextRun } from './tree';

const WIDGET_INFO = /^(?:signoff|htmd)(?:\s*:\s*|\s+)([\w-]+)/i;

export function codeBlock(source: string, node: Syntax): CodeBlock {
  const info = node.children.find(({ name }) => name === 'CodeInfo');
  const words = info ? decodeEscapes(source.slice(info.start, info.end)) : '';
  const [language] = words.split(/\s/);
  const isQuestion = info && source[node.start] === ':';
  const name = isQuestion ? words : WIDGET_INFO.exec(words)?.[1];
  const widget = name?.toLowerCase().replaceAll('_', '-');
  const isUnclosed = node.children.filter(({ name }) => name === 'CodeMark').length < 2;
  const lines = codeLines(source, node);
  // A fence that is never closed takes in the document's final line end, and a question its last.
  if (isQuestion || lines.at(-1)?.start === source.length) lines.pop();
  // Lezer gives a fence's only line, if that is empty, its line end too.
  else if (!isUnclosed && isOneEmptyLine(source, node)) lines.length = 1;
  return {
    type: 'code',
    language: language ?? '',
    ...(widget && {
      widget,
      isUnclosed,
      language: isQuestion ? 'markdown' : 'yaml',
      label: language === words ? words : `signoff:${widget}`,
    }),
    lines: node.name === 'FencedCode' ? withoutFenceIndent(source, node, lines) : lines,
    start: node.start,
    end: node.end,
  };
}

function isOneEmptyLine(source: string, { start, end }: Syntax): boolean {
  return /^[^\n]*\n[ \t>]*\n[^\n]*$/.test(source.slice(start, end));
}

/** The text comes in parts, split around the marks and indentation of enclosing blocks. */
function codeLines(source: string, node: Syntax): TextRun[] {
  const lines: TextRun[] = [];
  for (const part of node.children) {
    if (part.name !== 'CodeText') continue;
    const runs = lineRuns(source, part);
    // The part before ended in a line end, and left an empty run for the line that this starts.
    const unfinished = lines.pop();
    if (unfinished?.value) runs[0] = unfinished;
    for (const run of runs) lines.push(run);
  }
  return lines;
}

/** An indented fence takes as much indentation off each line as it has itself. */
function withoutFenceIndent(source: string, fence: Syntax, lines: TextRun[]): TextRun[] {
  const columnOf = (offset: number): number => offset - source.lastIndexOf('\n', offset - 1) - 1;
  const fenceColumn = fence.start === 0 ? 0 : columnOf(fence.start);
  if (fenceColumn === 0) return lines;
  return lines.map((line) => {
    const spaces = /^ {0,3}/.exec(line.value)?.[0].length ?? 0;
    const surplus = Math.max(0, Math.min(spaces, fenceColumn - columnOf(line.start)));
    return textRun(source, line.start + surplus, line.end);
  });
}
