import { partitionPoint, type Span } from '../../../src/core/text/span';

export const squeezed = (text: string): string => text.replace(/\s+/g, '');

/** The text that the page shows, without white space, which differs with layout and markup. */
export class PageText {
  readonly text: string;
  private readonly runs: { node: Text; start: number }[] = [];

  constructor() {
    let text = '';
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node instanceof Text; node = walker.nextNode()) {
      const own = squeezed(node.data);
      if (!own || !isShown(node)) continue;
      this.runs.push({ node, start: text.length });
      text += own;
    }
    this.text = text;
  }

  spanOf(range: Range): Span {
    return {
      start: this.offsetOf(range.startContainer, range.startOffset),
      end: this.offsetOf(range.endContainer, range.endOffset),
    };
  }

  spanOfElement(element: Element): Span {
    const range = new Range();
    range.selectNodeContents(element);
    return this.spanOf(range);
  }

  rangeOf({ start, end }: Span): Range {
    const range = new Range();
    const [first, last] = [this.characterAt(start), this.characterAt(end - 1)];
    if (first) range.setStart(first.node, first.index);
    if (last) range.setEnd(last.node, last.index + 1);
    return range;
  }

  /** With its spaces, and a line for each block. */
  readable(span: Span): string {
    if (span.start >= span.end) return '';
    const range = this.rangeOf(span);
    const lines: string[] = [];
    let block: Element | undefined;
    const walker = document.createTreeWalker(
      document.body,
      NodeFilter.SHOW_TEXT | NodeFilter.SHOW_ELEMENT,
    );
    for (
      let node: Node | null = (walker.currentNode = range.startContainer);
      node && range.intersectsNode(node);
      node = walker.nextNode()
    ) {
      if (node instanceof HTMLBRElement) block = undefined;
      if (!(node instanceof Text) || !isShown(node)) continue;
      const piece = node.data.slice(
        node === range.startContainer ? range.startOffset : 0,
        node === range.endContainer ? range.endOffset : undefined,
      );
      lines.push(`${blockOf(node) === block ? lines.pop() : ''}${piece}`);
      block = blockOf(node);
    }
    return lines
      .map((line) => line.replace(/\s+/g, ' ').trim())
      .filter(Boolean)
      .join('\n');
  }

  private offsetOf(container: Node, offset: number): number {
    const point = new Range();
    point.setStart(container, offset);
    const run =
      this.runs[
        partitionPoint(this.runs, ({ node }) => point.comparePoint(node, node.length) >= 0)
      ];
    if (!run) return this.text.length;
    return (
      run.start + (run.node === container ? squeezed(run.node.data.slice(0, offset)).length : 0)
    );
  }

  private characterAt(offset: number): { node: Text; index: number } | undefined {
    const run = this.runs[partitionPoint(this.runs, ({ start }) => start > offset) - 1];
    const index = run && [...run.node.data.matchAll(/\S/g)][offset - run.start]?.index;
    return run && index !== undefined ? { node: run.node, index } : undefined;
  }
}

function isShown({ parentElement: parent }: Text): boolean {
  return (
    parent !== null &&
    !parent.matches('textarea') &&
    (parent.checkVisibility() || getComputedStyle(parent).display === 'contents')
  );
}

function blockOf(node: Text): Element | undefined {
  let block = node.parentElement;
  while (block && getComputedStyle(block).display.startsWith('inline')) block = block.parentElement;
  return block ?? undefined;
}
