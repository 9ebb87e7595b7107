import type { VNode } from 'preact';
import type { rankOrder } from '../../../src/core/widgets/kinds/rank-order';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Prose, type ViewProps } from '../parts';
import { SortableLists } from '../parts/sortable/lists';
import css from './rank-order.part.css';

addStyles(css);

export function View(props: ViewProps<SpecOf<typeof rankOrder>>): VNode {
  return (
    <SortableLists {...props} layout="ranking">
      {({ title, subtitle, body }, index) => (
        <>
          <strong>
            <span class="rank muted">{index + 1}</span>
            {title}
          </strong>
          {subtitle && <span class="muted">{subtitle}</span>}
          <Prose text={body} />
        </>
      )}
    </SortableLists>
  );
}
