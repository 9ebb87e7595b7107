import type { VNode } from 'preact';
import type { AnswerEntry } from '../../../src/core/answers';
import type { approvalList } from '../../../src/core/widgets/kinds/approval-list';
import { choiceNamed, withSuggested } from '../../../src/core/widgets/kinds/reply-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { announcement, Decision, Facts, Prose, ToolButton, type ViewProps } from '../parts';

export function View({
  spec: { items, actions },
  answer,
  set,
  setAll,
}: ViewProps<SpecOf<typeof approvalList>>): VNode {
  const open = items.filter(
    ({ id, suggested }) => !choiceNamed(withSuggested(actions, suggested), answer.get(id)?.choice),
  );
  const asSuggested = open.flatMap(({ id, suggested }): [string, AnswerEntry][] => {
    const choice = choiceNamed(actions, suggested)?.value ?? suggested;
    return choice === undefined ? [] : [[id, { ...answer.get(id), choice }]];
  });
  const followAll = (): void => {
    setAll(asSuggested);
    announcement.value = `${asSuggested.length} decided as suggested`;
  };
  return (
    <div class="rows">
      {items.map(({ id, title, subtitle, body, metadata, suggested }) => (
        <div key={id}>
          <div>
            <strong>{title}</strong>
            {subtitle && <div class="muted">{subtitle}</div>}
          </div>
          <Prose text={body} />
          <Facts facts={metadata} />
          <Decision about={title} {...{ id, actions, suggested, answer, set }} />
        </div>
      ))}
      {items.length > 2 && (
        <div>
          <div class="title-line">
            <span class="muted">
              {items.length - open.length} of {items.length} decided
            </span>
            {asSuggested.length > 0 && (
              <ToolButton
                icon="checklist"
                label="Decide the rest as suggested"
                labelled
                onClick={followAll}
              />
            )}
          </div>
        </div>
      )}
    </div>
  );
}
