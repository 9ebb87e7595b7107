import { randomUUID } from 'node:crypto';
import type { Asked } from '../../agents/agent';
import type { ReviewEvent } from '../../core/events';
import type { Review, SessionKey } from '../../core/model';
import { isFlat } from '../../core/requests/form';
import type { RequestState } from '../../core/requests/model';
import { Store } from '../../store/store';
import type { HookCall } from '../hook';
import { LiveReview } from '../live-review';
import { reviewingWindow, workspaceRoot } from '../open';
import { waitFor } from '../wait';
import { shownRequest } from './shown';

/** In characters of JSON. Nobody reads more before they allow it, so the agent's own dialog gets it. */
const MOST_SHOWN = 500_000;

const subjectOf = ({ agent, session }: SessionKey): string =>
  JSON.stringify(['requests', agent, session]);

/** Puts a request to the person, and answers the agent. With no answer, its own dialog takes over. */
export async function askPerson(call: HookCall, event: Asked): Promise<void> {
  const store = new Store(call.home);
  const { session, agent } = call;
  const cwd = session.cwd ?? process.cwd();
  const window = reviewingWindow(store, cwd);
  const tool = event.request.kind === 'permission' ? event.request.tool : undefined;
  const isWanted = tool === undefined ? window?.questions !== false : window?.permissions;
  if (!window || !(isWanted || call.hasNoDialog)) return;
  if (event.request.kind === 'form' && !isFlat(event.request.schema)) return;
  const content = JSON.stringify(shownRequest(event, cwd));
  if (content.length > MOST_SHOWN) return;

  const live = new LiveReview(store, store.journal(store.claimSubject(subjectOf(session))));
  const request = randomUUID();
  const { confirmsInTerminal } = event;
  const revision = store.blobs.putText(content);
  const requester = { name: agent.name, agent: agent.id, session: session.session, pids: [] };
  const begin = (review: Review): ReviewEvent[] => [
    ...(review.root ? [] : [{ type: 'review-opened' as const, root: workspaceRoot(store, cwd) }]),
    { type: 'request-made', request, revision, confirmsInTerminal, hasNoDialog: call.hasNoDialog },
    tool !== undefined && review.requests?.allowedTools.has(tool)
      ? { type: 'request-ended', request, by: 'allowance', answer: { kind: 'allowed' } }
      : { type: 'review-requested', requester, window: window.id },
  ];
  const take = ({ answer }: NonNullable<RequestState['end']>): void => {
    if (!answer) return;
    call.answer(event.reply(answer));
    live.journal.append(() => [{ type: 'request-delivered', request }]);
  };

  const givenUp = await waitFor(
    live,
    {
      name: agent.name,
      modes: [],
      request,
      isAbandoned: () => Boolean(event.isAnswered?.() || call.isGone?.()),
      onWaiting: () => live.journal.append(begin),
    },
    ({ requests }) => requests?.items.get(request)?.end,
    take,
  );
  if (givenUp) live.journal.append(() => [{ type: 'request-ended', request, by: 'agent' }]);
}

/** What was allowed for a session does not outlast it, even if it is resumed under the same id. */
export function endSessionRequests({ home, session }: HookCall): void {
  const store = new Store(home);
  const id = store.reviewOfSubject(subjectOf(session));
  if (id === undefined) return;
  store.journal(id).append(({ requests }) => [
    ...[...(requests?.items.values() ?? [])].flatMap(({ request, end }): ReviewEvent[] =>
      end ? [] : [{ type: 'request-ended', request, by: 'agent' }],
    ),
    ...[...(requests?.allowedTools ?? [])].map((tool): ReviewEvent => ({
      type: 'allowance-changed',
      tool,
      isAllowed: false,
    })),
  ]);
}
