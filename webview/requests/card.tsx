import type { VNode } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import type { AnswerEntry } from '../../src/core/answers';
import type { CallInput } from '../../src/core/protocol';
import { reasonIn, whatIsMissing } from '../../src/core/requests/answer';
import { withVisibleControls } from '../../src/core/requests/labels';
import { REASON, type AgentRequest, type RequestView } from '../../src/core/requests/model';
import { answerOf, patchEntry } from '../state/answers';
import { sendChoice } from '../state/choices';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { COMMAND_KEY } from '../ui/keys';
import { Button, Icon, TextField } from '../widgets/parts';
import { FormFields, Questions } from './fields';
import { ToolCall } from './tool-call';

type Action = CallInput<'answerRequest'>['action'];

interface CardProps {
  request: RequestView;
  agent: string;
  /** How many cards stand above it. */
  position: number;
}

/** Longer than a double click, whose second half must not answer the card that took the first one's place. */
const SETTLE_MS = 500;

/** Whether a card has stood in its position for long enough to have been seen there. */
function useHasSettled(position: number): boolean {
  const [settledAt, setSettledAt] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setSettledAt(position), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [position]);
  return settledAt === position;
}

function headingOf(content: AgentRequest, agent: string): string {
  if (content.kind === 'permission') return `Allow ${content.tool}?`;
  if (content.kind === 'form') return `${content.from ?? agent} asks for details`;
  return content.questions.length > 1 ? 'Questions' : 'Question';
}

export function RequestCard({ request, agent, position }: CardProps): VNode | null {
  const headingId = useId();
  const isMoving = !useHasSettled(position);
  const isAnswering = useRef(false);
  const { id, content, confirmsInTerminal, hasNoDialog } = request;
  if (!content) return null;
  const typed = answerOf(id);
  const set = (item: string, patch: AnswerEntry): void => patchEntry({ key: id }, item, patch);
  const act = (action: Action) => (): void => {
    if (isAnswering.current) return;
    isAnswering.current = true;
    const isOpen = (): boolean =>
      review.value.requests?.items.some((item) => item.id === id && !item.end) ?? false;
    const sent = sendChoice({ name: 'answer', isOpen }, () =>
      call('answerRequest', { request: id, action }),
    );
    attempt(sent.finally(() => (isAnswering.current = false)));
  };
  const isPermission = content.kind === 'permission';
  const missing = isPermission ? undefined : whatIsMissing(content, typed);
  const hasReason = reasonIn(typed) !== undefined;
  const refusal = isPermission ? 'Deny' : 'Decline';
  const takesReason = !(content.kind === 'form' && content.dropsReason);
  const refuse = (
    <Button primary={isPermission && hasReason} disabled={isMoving} onClick={act('decline')}>
      {refusal}
    </Button>
  );

  // No key allows a tool: the person may think that they are typing somewhere else.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey) || event.isComposing) return;
    event.preventDefault();
    if ((event.target as Element).closest('.request-reason')) act('decline')();
    else if (!isPermission && !missing) act('send')();
  };

  return (
    <section class="request" aria-labelledby={headingId} onKeyDown={onKeyDown}>
      <header>
        <h2 id={headingId}>
          <Icon name={isPermission ? 'warning' : 'question'} />{' '}
          {withVisibleControls(headingOf(content, agent))}
        </h2>
        {!hasNoDialog && (
          <button type="button" class="link" disabled={isMoving} onClick={act('leave')}>
            Answer in the terminal
          </button>
        )}
      </header>
      <div class="request-body">
        {content.kind === 'permission' && <ToolCall request={content} />}
        {content.kind === 'questions' && <Questions {...{ typed, set }} {...content} />}
        {content.kind === 'form' && <FormFields request={content} {...{ typed, set }} />}
      </div>
      <footer>
        {confirmsInTerminal && (
          <p class="muted">
            If you allow it, you may also have to confirm in the terminal of {agent}.
          </p>
        )}
        <div class="request-actions">
          {isPermission ? (
            <>
              <Button primary={!hasReason} disabled={isMoving} onClick={act('allow')}>
                Allow once
              </Button>
              <Button
                disabled={isMoving}
                title={`Allow this and every later use of ${content.tool}, until the session ends`}
                onClick={act('allow-session')}
              >
                Allow for this session
              </Button>
            </>
          ) : (
            <>
              <Button
                primary
                disabled={isMoving || missing !== undefined}
                title={`${COMMAND_KEY}+Enter`}
                onClick={act('send')}
              >
                {content.kind === 'form' && content.url ? 'Done' : 'Send answer'}
              </Button>
            </>
          )}
          {!takesReason && refuse}
          {missing && <span class="muted">{missing}</span>}
        </div>
        {takesReason && (
          <div class="request-reason">
            <TextField
              label={`Reason to ${refusal.toLowerCase()}`}
              placeholder={
                isPermission ? 'Why not, or what to do instead' : 'Why you will not answer'
              }
              value={typed.get(REASON)?.text ?? ''}
              onChange={(text) => set(REASON, { text: text || undefined })}
            />
            {refuse}
          </div>
        )}
      </footer>
    </section>
  );
}
