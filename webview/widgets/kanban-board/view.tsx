import type { VNode } from 'preact';
import type { kanbanBoard } from '../../../src/core/widgets/kinds/kanban-board';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Prose, type ViewProps } from '../parts';
import { SortableLists } from '../parts/sortable/lists';
import css from './kanban-board.part.css';

addStyles(css);

export function View(props: ViewProps<SpecOf<typeof kanbanBoard>>): VNode {
  // More than four columns go in even rows, so that none is out of sight during a drag.
  const { length } = props.spec.lists;
  const across = Math.ceil(length / Math.ceil(length / 4));
  return (
    <div style={{ '--across': across }}>
      <SortableLists {...props} layout="kanban">
        {({ id, hasOwnId, title, body, owner, tags }) => (
          <>
            {hasOwnId && <small class="mono muted">{id}</small>}
            <strong>{title}</strong>
            <Prose text={body} />
            {(owner ?? tags[0]) && (
              <small class="ticket-facts">
                {owner && (
                  <span class="muted">
                    <span class="unseen">Owner: </span>
                    {owner}
                  </span>
                )}
                {tags.map((tag) => (
                  <span class="ticket-tag">{tag}</span>
                ))}
              </small>
            )}
          </>
        )}
      </SortableLists>
    </div>
  );
}
