import path from 'node:path';
import type { PlanProposed } from '../agents/agent';
import { checkSize } from '../core/limits';
import { nextRound, undeliveredDecisions, type Decision } from '../core/model';
import { packetsIn } from '../core/packet';
import { toLf } from '../core/text/line-ends';
import { replaceFile } from '../store/files';
import { sessionFileName } from '../store/sessions';
import { Store } from '../store/store';
import { absolutePath } from '../workspace/paths';
import { readTextFile } from '../workspace/text-file';
import { noteUnconfirmed, recordDelivery } from './deliver';
import type { HookCall } from './hook';
import { LiveReview } from './live-review';
import { openReview, requestReview, standingDecisions, windowFor } from './open';
import { storedPackets } from './stored-packets';
import { waitForVerdict } from './wait';

/** Has the person review a plan, and answers the agent. With no answer, its own dialog takes over. */
export async function reviewPlan(call: HookCall, event: PlanProposed): Promise<void> {
  const { agent, session } = call;
  const store = new Store(call.home);
  const window = windowFor(store, event.cwd);
  if (window === undefined) return;
  const live = openReview(store, [planFile(call, event)], event.cwd);

  noteUnconfirmed(live, agent.name);

  // An approval is never handed out late: the mode that it was given for may not be meant now.
  const standing = standingDecisions(live);
  if (standing.at(-1)?.verdict === 'changes-requested') return answer(call, live, event, standing);

  const round = nextRound(live.review);
  store.sessions.put({ ...session, proposal: { review: live.review.id, round } });
  const requester = {
    name: agent.name,
    agent: agent.id,
    session: session.session,
    pids: session.pids,
  };
  await waitForVerdict(live, {
    name: agent.name,
    modes: event.modes,
    confirmsInTerminal: event.confirmsInTerminal,
    blockedOn: Object.fromEntries(
      live.review.documents.map(({ file, revision }) => [file, revision]),
    ),
    round,
    isAbandoned: event.isAnswered,
    onWaiting: () => requestReview(live, { requester, window }),
    onVerdict: (decision) => answer(call, live, event, [decision]),
  });
}

/** The agent's own file if that holds the plan it proposed, and otherwise a copy in the store. */
function planFile({ home, session }: HookCall, { file, text, cwd }: PlanProposed): string {
  checkSize('document', 'The plan', Buffer.byteLength(text));
  const own = file === undefined ? undefined : absolutePath(cwd, file);
  if (own !== undefined && holds(own, text)) return own;
  const copy = path.join(home, 'plans', `${sessionFileName(session)}.md`);
  replaceFile(copy, text);
  return copy;
}

function holds(file: string, text: string): boolean {
  try {
    return readTextFile(file, file).text.trim() === toLf(text).trim();
  } catch {
    return false;
  }
}

function answer(
  call: HookCall,
  live: LiveReview,
  event: PlanProposed,
  decisions: Decision[],
): void {
  const decision = decisions.at(-1);
  if (!decision || decision.verdict === 'dismissed') return;
  const { verdict, mode, revisions } = decision;
  const reviewed = live.textOf(revisions[live.review.documents[0]?.file ?? ''] ?? '');
  const isUnchanged = reviewed === undefined || reviewed.trim() === toLf(event.text).trim();
  const plan = isUnchanged ? event.text : reviewed;
  call.answer(event.reply({ verdict, mode, plan, packet: storedPackets(live.store, decisions) }));
  const confirmsInTerminal = (verdict === 'approved' && event.confirmsInTerminal) || undefined;
  const isPending = confirmsInTerminal ?? (verdict === 'approved' && decision.hasFeedback);
  recordDelivery(live, decisions, {
    route: 'caller',
    outcome: isPending ? 'taken' : 'delivered',
    detail: call.agent.name,
    confirmsInTerminal,
  });
}

/** A prompt that holds a packet shows that the person sent what was pasted or copied. */
export function confirmPackets(call: HookCall, prompt: string): void {
  const store = new Store(call.home);
  for (const { review, round } of packetsIn(prompt)) {
    if (!store.summary(review)) continue;
    const live = LiveReview.load(store, review);
    const decisions = undeliveredDecisions(live.review).filter((given) => given.round === round);
    const route = decisions[0]?.deliveries.at(-1)?.route ?? 'clipboard';
    recordDelivery(live, decisions, { route, outcome: 'delivered', detail: call.agent.name });
  }
}
