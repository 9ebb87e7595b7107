import { partitionPoint, type Span } from '../text/span';
import { isBlock } from './html';
import { sourceOffset, walk, type Node, type TextRun } from './tree';

/** Searches the text as it is shown, so that "very bold" finds `very **bold**`. */
export class VisibleText {
  private readonly runs: { run: TextRun; at: number }[] = [];
  private text = '';

  constructor(blocks: readonly Node[]) {
    const lines = new Set<Node>();
    walk(blocks, (node) => {
      if (node.type === 'code') node.lines.forEach((line) => lines.add(line));
      if (isBlock(node) || lines.has(node)) this.text += '\0';
      if (node.type !== 'text') return;
      this.runs.push({ run: node, at: this.text.length });
      this.text += node.value;
    });
  }

  /** The source spans of up to `most` matches, ignoring how lines are wrapped. */
  find(query: string, most: number, { matchCase = false } = {}): Span[] {
    if (!query.trim()) return [];
    const pattern = query
      .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
      // Tried only where a run of space starts, as each try goes to its end.
      .replace(/\s+/g, '(?<!\\s)\\s+');
    const found: Span[] = [];
    for (const { 0: match, index } of this.text.matchAll(
      new RegExp(pattern, matchCase ? 'gu' : 'giu'),
    )) {
      const span = {
        start: this.offsetOf(index, 'start'),
        end: this.offsetOf(index + match.length, 'end'),
      };
      if (found.push(span) >= most) break;
    }
    return found;
  }

  private offsetOf(index: number, side: keyof Span): number {
    const inside = side === 'start' ? index : index - 1;
    const entry = this.runs[partitionPoint(this.runs, ({ at }) => at > inside) - 1];
    return entry ? sourceOffset(entry.run, index - entry.at, side) : 0;
  }
}
