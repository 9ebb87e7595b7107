import type { Span } from '../text/span';
import { isBlock } from './html';
import { walk, type Node } from './tree';

/**
 * Widens a selection over the marks of any inline element that it holds all the text of and runs
 * out of. "in `code" would otherwise be quoted, and replaced, with half a pair of backticks.
 */
export function withWholeMarks(nodes: readonly Node[], selected: Span): Span {
  let span = selected;
  for (const node of nodes) {
    if (node.type !== 'element' || node.end <= span.start || node.start >= span.end) continue;
    span = withWholeMarks(node.children, span);
    const runsOut = span.start < node.start || span.end > node.end;
    if (runsOut && !isBlock(node) && holdsTextOf(node, span)) {
      span = { start: Math.min(span.start, node.start), end: Math.max(span.end, node.end) };
    }
  }
  return span;
}

function holdsTextOf(node: Node, { start, end }: Span): boolean {
  let holds = true;
  walk([node], (run) => {
    if (run.type === 'text' && (run.start < start || run.end > end)) holds = false;
  });
  return holds;
}
