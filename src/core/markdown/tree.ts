import type { Span } from '../text/span';

/**
 * Visible text and the source it came from. When both have the same length they correspond
 * character by character; otherwise (an entity, an escape) the run is indivisible.
 */
export interface TextRun extends Span {
  type: 'text';
  value: string;
  /** In a comparison: its span is in the earlier of the two texts. */
  isEarlier?: boolean;
}

/** Its tag and attributes are always safe to put in a page. */
export interface Element extends Span {
  type: 'element';
  tag: string;
  attributes: Record<string, string>;
  children: Node[];
  /** The reviewer can pick it as a whole. */
  pickable?: boolean;
}

export interface CodeBlock extends Span {
  type: 'code';
  language: string;
  label?: string;
  /** The name of the widget that the block describes, in lower case. */
  widget?: string;
  /** Set on a widget's fence that is never closed. */
  isUnclosed?: boolean;
  lines: TextRun[];
}

/** Runs appear in source order and never overlap. */
export type Node = TextRun | Element | CodeBlock;

export function isWidget(node: Node): node is CodeBlock & { widget: string } {
  return node.type === 'code' && node.widget !== undefined;
}

export function textRun(source: string, start: number, end: number): TextRun {
  return { type: 'text', value: source.slice(start, end), start, end };
}

export function element(
  tag: string,
  { start, end }: Span,
  children: Node[] = [],
  attributes: Record<string, string> = {},
): Element {
  return { type: 'element', tag, attributes, children, start, end };
}

export function pickable(node: Element): Element {
  return { ...node, pickable: true };
}

/** One run for each line of a span, without the line ends. */
export function lineRuns(source: string, { start, end }: Span): TextRun[] {
  let at = start;
  return source
    .slice(start, end)
    .split('\n')
    .map((value) => {
      const run: TextRun = { type: 'text', value, start: at, end: at + value.length };
      at = run.end + 1;
      return run;
    });
}

export function walk(nodes: readonly Node[], visit: (node: Node) => void): void {
  for (const node of nodes) {
    visit(node);
    if (node.type === 'element') walk(node.children, visit);
    else if (node.type === 'code') walk(node.lines, visit);
  }
}

export function plainText(nodes: readonly Node[]): string {
  let text = '';
  walk(nodes, (node) => {
    if (node.type === 'text') text += node.value;
    else if (node.type === 'element') text += node.attributes.alt ?? '';
  });
  return text;
}

/** The source offset of a place in a run's text. A selection that touches an indivisible run takes all of it. */
export function sourceOffset(run: Omit<TextRun, 'type'>, index: number, side: keyof Span): number {
  if (run.value.length === run.end - run.start) return run.start + index;
  if (index === 0) return run.start;
  return index === run.value.length ? run.end : run[side];
}

/** The reverse of `sourceOffset`, clamped to the run. */
export function runIndex(run: Omit<TextRun, 'type'>, offset: number, side: keyof Span): number {
  if (offset <= run.start) return 0;
  if (offset >= run.end) return run.value.length;
  if (run.value.length === run.end - run.start) return offset - run.start;
  return side === 'start' ? 0 : run.value.length;
}
