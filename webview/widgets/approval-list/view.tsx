import type { VNode } from 'preact';
import type { approvalList } from '../../../src/core/widgets/kinds/approval-list';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { ChoiceRow, Facts, NoteField, Prose, type ViewProps } from '../parts';

export function View({
  spec: { items, actions },
  answer,
  set,
}: ViewProps<SpecOf<typeof approvalList>>): VNode {
  return (
    <div class="rows">
      {items.map(({ id, title, subtitle, body, metadata, suggested }) => (
        <div key={id}>
          <strong>{title}</strong>
          {subtitle && <span class="muted">{subtitle}</span>}
          <Prose text={body} />
          <Facts facts={metadata} />
          <div class="row-controls">
            <ChoiceRow
              label={title}
              choices={actions}
              value={answer.get(id)?.choice}
              suggested={suggested}
              onChange={(choice) => set(id, { choice })}
            />
            <NoteField
              about={title}
              value={answer.get(id)?.note}
              onChange={(note) => set(id, { note })}
            />
          </div>
        </div>
      ))}
    </div>
  );
}
