import { SignoffError } from '../errors';
import { parseMarkdown } from '../markdown/parse';
import { walk, type Node } from '../markdown/tree';
import { partitionPoint, type Span } from '../text/span';
import type { Mention } from './mentions';
import { Outline } from './outline';
import { XmlSteps } from './xml-steps';
import { readXml } from './xml-tree';

export interface Plan {
  /** In source order. */
  mentions: Mention[];
  folders: Mention[];
  headings: string[];
  labels: string[];
  hasSteps: boolean;
  length: number;
  /** Part of the text was not read, so nothing can be said to be absent from it. */
  isCutShort: boolean;
}

/** Several times a long plan. Parsing cannot pause, so this bounds how long the host is held. */
const MAX_READ_LENGTH = 200_000;
const MAX_LINE_LENGTH = 5000;
/** The parser's time grows with the square of their number. */
const MAX_UNCLOSED_BRACKETS = 2000;

export function readPlan(text: string): Plan {
  const source = readablePart(text);
  const blocks = parseBlocks(source);
  const outline = new Outline(source);
  outline.readBlocks(blocks ?? [], { isDone: false });

  const examples = exampleSpans(blocks ?? []);
  const steps = new XmlSteps(source);
  steps.find(readXml(source, (offset) => covers(examples, offset)));

  // Outside a fence a step's text is Markdown too, but only the XML knows its action and status.
  const readAsXml = new Set(steps.mentions.map(({ span }) => span.start));
  const prose = outline.mentions.filter(({ span }) => !readAsXml.has(span.start));
  const all = [...prose, ...steps.mentions].sort((a, b) => a.span.start - b.span.start);
  return {
    mentions: all.filter(({ isFolder }) => !isFolder),
    folders: all.filter(({ isFolder }) => isFolder),
    headings: outline.headings,
    labels: [...outline.labels, ...steps.labels],
    hasSteps: steps.hasSteps,
    length: source.trim().length,
    isCutShort: !blocks || text.length > MAX_READ_LENGTH,
  };
}

/** Whole lines only, with costly ones blanked so that offsets stay as they are. */
function readablePart(text: string): string {
  let unclosed = 0;
  const isTooCostly = (line: string): boolean => {
    const opened = Math.max(0, line.split('[').length - line.split(']').length);
    unclosed += opened;
    return line.length > MAX_LINE_LENGTH || (opened > 0 && unclosed > MAX_UNCLOSED_BRACKETS);
  };
  const end =
    text.length > MAX_READ_LENGTH ? text.lastIndexOf('\n', MAX_READ_LENGTH) + 1 : undefined;
  return text
    .slice(0, end)
    .split('\n')
    .map((line) => (isTooCostly(line) ? ' '.repeat(line.length) : line))
    .join('\n');
}

function parseBlocks(source: string): Node[] | undefined {
  try {
    return parseMarkdown(source).blocks;
  } catch (error) {
    // The panel reports a text that is nested too deep; the check has nothing to add.
    if (error instanceof SignoffError) return undefined;
    throw error;
  }
}

/** Inline code and fences in a programming language, where a tag is an example and not a step. */
function exampleSpans(blocks: Node[]): Span[] {
  const spans: Span[] = [];
  walk(blocks, (node) => {
    const isExample =
      node.type === 'code'
        ? !/^(?:xml|html|text|txt|plaintext|plan|markdown|md|)$/i.test(node.language)
        : node.type === 'element' && node.tag === 'code';
    if (isExample && !covers(spans, node.start)) spans.push(node);
  });
  return spans;
}

function covers(spans: Span[], offset: number): boolean {
  const span = spans[partitionPoint(spans, ({ end }) => end > offset)];
  return span !== undefined && span.start <= offset;
}
