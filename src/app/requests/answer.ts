import type { Answer } from '../../core/answers';
import { SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import type { CallInput } from '../../core/protocol';
import { filledAnswer, reasonIn, whatIsMissing } from '../../core/requests/answer';
import type { AgentRequest, RequestAnswer } from '../../core/requests/model';
import type { LiveReview } from '../live-review';
import { awaitedRequests, contentOf } from './view';

type Action = CallInput<'answerRequest'>['action'];

/** Call this only for something that a person did in a front end: no command or tool may reach it. */
export function answerRequest(
  live: LiveReview,
  { request, action }: CallInput<'answerRequest'>,
): void {
  live.journal.append(({ requests, answers }) => {
    const [state, awaited] = [requests?.items.get(request), awaitedRequests(live)];
    const content = state && contentOf(live, state);
    if (!content || state.end || !awaited.has(request))
      throw new SignoffError(
        'conflict',
        'The agent no longer waits for this answer. What you typed is kept on its card.',
      );
    const answer = answerFor(content, answers.get(request)?.entries ?? new Map(), action);
    const ended: ReviewEvent = { type: 'request-ended', request, by: 'person', answer };
    // Calls that are waiting already stay for the person, who may have begun to deny one.
    return action === 'allow-session' && content.kind === 'permission'
      ? [ended, { type: 'allowance-changed', tool: content.tool, isAllowed: true }]
      : [ended];
  });
}

function answerFor(
  request: AgentRequest,
  typed: Answer,
  action: Action,
): RequestAnswer | undefined {
  if (action === 'leave') return undefined;
  if (action === 'decline') return { kind: 'declined', reason: reasonIn(typed) };
  if (request.kind === 'permission' && action !== 'send') return { kind: 'allowed' };
  if (request.kind === 'permission' || action !== 'send')
    throw new SignoffError('usage', 'A tool is allowed or denied, and a question is answered.');
  const missing = whatIsMissing(request, typed);
  if (missing) throw new SignoffError('bad-input', missing);
  return filledAnswer(request, typed);
}

export function stopAllowing({ journal }: LiveReview, tools: string[]): void {
  journal.append(() =>
    tools.map((tool) => ({ type: 'allowance-changed', tool, isAllowed: false })),
  );
}
