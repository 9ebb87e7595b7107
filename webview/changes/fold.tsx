import type { VNode } from 'preact';
import type { Span } from '../../src/core/text/span';
import { countOf } from '../../src/core/text/words';
import { spanAttribute } from '../document/dom';
import { model } from '../document/model';
import { unfold } from '../state/comparison';
import { ToolButton } from '../ui/button';

export function Fold({ span }: { span: Span }): VNode {
  const { startLine, endLine } = model.peek().lines.rangeOf(span);
  const label = countOf(endLine - startLine + 1, 'unchanged line');
  return (
    <div class="fold" data-fold={spanAttribute(span)}>
      <ToolButton icon="unfold" label={label} labelled onClick={() => unfold(span)} />
    </div>
  );
}
