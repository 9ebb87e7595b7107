import type { VNode } from 'preact';
import type { priorityMatrix } from '../../../src/core/widgets/kinds/priority-matrix';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, type ViewProps } from '../parts';
import { SortableLists } from '../parts/sortable/lists';
import css from './priority-matrix.part.css';

addStyles(css);

export function View(props: ViewProps<SpecOf<typeof priorityMatrix>>): VNode {
  return (
    <SortableLists {...props} layout="quadrants">
      {({ title }) => <span>{title}</span>}
    </SortableLists>
  );
}
