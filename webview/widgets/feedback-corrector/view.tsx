import type { VNode } from 'preact';
import type { feedbackCorrector } from '../../../src/core/widgets/kinds/feedback-corrector';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { Decision, Facts, Prose, ToneLabel, toneOf, type ViewProps } from '../parts';

export function View({
  spec: { items, labels, context_id: context },
  answer,
  set,
}: ViewProps<SpecOf<typeof feedbackCorrector>>): VNode {
  const actions = labels.map((it) => ({ ...it, label: `${it.emoji ?? ''} ${it.label}`.trim() }));
  const labelOf = ({ label, value, color }: (typeof labels)[number]): VNode => (
    <ToneLabel tone={toneOf(color, value)}>{label}</ToneLabel>
  );
  const correctionOf = ({ id, current }: (typeof items)[number]): VNode | undefined => {
    const now = labels.find(({ value }) => value === answer.get(id)?.choice);
    return now && now.value !== current.value ? labelOf(now) : undefined;
  };
  return (
    <div class="rows">
      {items.map((item) => {
        const { id, title, subtitle, body, metadata, current, verdict_reason: reason } = item;
        const correction = correctionOf(item);
        return (
          <div key={id}>
            <div>
              <strong>{title}</strong>
              {subtitle && <div class="muted">{subtitle}</div>}
            </div>
            <Prose text={body} />
            <Facts facts={metadata} />
            <span>
              {labelOf(current)} {correction && <>→ {correction} </>}
              <span class="muted">{correction ? reason && <s>{reason}</s> : reason}</span>
            </span>
            <Decision about={title} {...{ id, actions, answer, set }} />
          </div>
        );
      })}
      <div class="muted">
        {context && `${context} · `}
        {items.filter(correctionOf).length} of {items.length} corrected
      </div>
    </div>
  );
}
