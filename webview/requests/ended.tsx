import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { typedFacts } from '../../src/core/requests/answer';
import { endingOf, requestTitle, withVisibleControls } from '../../src/core/requests/labels';
import type { RequestView } from '../../src/core/requests/model';
import { oneLine, truncated } from '../../src/core/text/words';
import { answerOf } from '../state/answers';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { Icon, ToolButton } from '../widgets/parts';
import { ToolCall } from './tool-call';

const ICONS = { done: 'pass', declined: 'error', warning: 'warning', plain: 'info' } as const;
const MOST_TITLE = 300;

export function EndedRequest({ request, agent }: { request: RequestView; agent: string }): VNode {
  const { id, content, isDelivered, isAwaited, end } = request;
  const { tone, sentence } = endingOf(request, agent);
  const facts = content ? typedFacts(content, answerOf(id)) : [];
  const kind = end?.answer?.kind;
  const isSent = ([label]: [string, string]): boolean =>
    Boolean(isDelivered) && (label === 'Reason') === (kind === 'declined');
  const hasUnsent = !isAwaited && !facts.every(isSent);
  const [isToggled, setToggled] = useState<boolean>();
  const isOpen = isToggled ?? hasUnsent;
  const copy = (): void =>
    attempt(call('copy', { text: facts.map((fact) => fact.join('\n')).join('\n\n') }));
  return (
    <details
      class={`ended-request ${tone}`}
      open={isOpen}
      onToggle={({ currentTarget }) => setToggled(currentTarget.open)}
    >
      <summary>
        <Icon name={ICONS[tone]} />
        <span class="ended-title">
          {withVisibleControls(oneLine(truncated(requestTitle(content), MOST_TITLE)))}
        </span>
        <span class="muted">{sentence}</span>
      </summary>
      {isOpen && (
        <div class="ended-body">
          {content?.kind === 'permission' && <ToolCall request={content} />}
          {facts.length > 0 && (
            <dl>
              {facts.map(([label, value]) => (
                <>
                  <dt class="muted">{label}</dt>
                  <dd>{value}</dd>
                </>
              ))}
            </dl>
          )}
          {hasUnsent && (
            <div class="request-actions">
              <span>
                {agent} did not get {facts.some(isSent) ? 'all of ' : ''}this.
              </span>
              <ToolButton icon="copy" label="Copy" labelled onClick={copy} />
            </div>
          )}
        </div>
      )}
    </details>
  );
}
