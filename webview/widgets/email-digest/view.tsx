import type { VNode } from 'preact';
import type { emailDigest } from '../../../src/core/widgets/kinds/email-digest';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Decision, ToneLabel, type ViewProps } from '../parts';
import css from './digest.part.css';

addStyles(css);

export function View({
  spec: { sections, actions },
  answer,
  set,
}: ViewProps<SpecOf<typeof emailDigest>>): VNode {
  if (sections.length === 0) return <span class="muted">There is no mail.</span>;
  return (
    <>
      {sections.map(({ name, count, messages, remark }) => (
        <div key={name} class="digest-section" role="group" aria-label={`${name} mail`}>
          <div class="digest-heading">
            {name}
            {count !== undefined && (
              <ToneLabel tone={name === 'urgent' ? 'red' : name === 'useful' ? 'blue' : 'plain'}>
                {count}
              </ToneLabel>
            )}
          </div>
          <div class="rows">
            {messages.map(({ id, from, subject, summary, action, ts }) => (
              <div key={id}>
                <div>
                  <div class="title-line muted">
                    <span>{from}</span>
                    {ts && <small>{ts}</small>}
                  </div>
                  <strong>{subject}</strong>
                </div>
                {summary && <span>{summary}</span>}
                <Decision about={subject} suggested={action} {...{ id, actions, answer, set }} />
              </div>
            ))}
            {remark && <div class="muted">{remark}</div>}
          </div>
        </div>
      ))}
    </>
  );
}
