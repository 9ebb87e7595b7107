import path from 'node:path';
import type { PlanProposed } from '../agents/agent';
import { checkSize } from '../core/limits';
import { hasOutcome, nextRound, type Decision } from '../core/model';
import { packetsIn } from '../core/packet';
import { toLf } from '../core/text/line-ends';
import { hashOf } from '../store/blobs';
import { replaceFile } from '../store/files';
import { sessionFileName } from '../store/sessions';
import { Store } from '../store/store';
import { canonicalPath } from '../workspace/paths';
import { readTextFile } from '../workspace/text-file';
import { noteUnconfirmed, recordDelivery } from './deliver';
import type { HookCall } from './hook';
import { LiveReview } from './live-review';
import { windowFor } from './open';
import { revisionOfText } from './scratch';
import { storedPackets } from './stored-packets';
import { heldBy, openOwnReview, standingFor, submit } from './submissions';
import { REFUSALS, waitForVerdict } from './wait';

/** Has the person review a plan, and answers the agent. With no answer, its own dialog takes over. */
export async function reviewPlan(call: HookCall, event: PlanProposed): Promise<void> {
  const { agent, session } = call;
  const store = new Store(call.home);
  const window = windowFor(store, event.cwd);
  if (window === undefined) return;
  const requester = {
    name: agent.name,
    agent: agent.id,
    session: session.session,
    pids: session.pids,
  };
  const { file, revision } = planFile(call, event);
  const { live, submitted } = openOwnReview(store, [file], event.cwd, requester, {
    [file]: revision,
  });

  noteUnconfirmed(live, agent.name);

  // An approval is never handed out late: the mode that it was given for may not be meant now.
  const standing = standingFor(live, requester, 'documents', submitted);
  if (standing.at(-1)?.verdict === 'changes-requested')
    return answer(call, live, event, file, standing);

  const proposeIn = (review: string, round: number): void =>
    store.sessions.put({ ...session, proposal: { review, round } });
  proposeIn(live.review.id, nextRound(live.review));
  const reason = await waitForVerdict(live, {
    name: agent.name,
    modes: event.modes,
    confirmsInTerminal: event.confirmsInTerminal,
    blockedOn: { ...heldBy(live.review, 'documents'), ...submitted },
    isAbandoned: event.isAnswered,
    submit() {
      const own = submit(live, { requester, window, subject: 'documents', submitted });
      return own ? { ...own, isBlocked: true } : 'replaced';
    },
    onMoved: proposeIn,
    onVerdict: (decision, from) => answer(call, from, event, file, [decision]),
  });
  if (reason !== 'replaced') return;
  // The round is another caller's now, and must not end with this session's turn.
  const last = live.review.submissions.at(-1);
  if (last?.requester.session !== session.session)
    store.sessions.put({ ...session, proposal: undefined });
  call.answer(
    event.reply({ verdict: 'changes-requested', packet: REFUSALS.replaced, plan: event.text }),
  );
}

/** The agent's own file if that holds the plan it proposed, and otherwise a copy in the store. */
function planFile(
  { home, session }: HookCall,
  { file, text, cwd }: PlanProposed,
): { file: string; revision: string } {
  checkSize('document', 'The plan', Buffer.byteLength(text));
  const own = file === undefined ? undefined : canonicalPath(file, cwd);
  const held = own === undefined ? undefined : textIn(own);
  if (own !== undefined && held?.trim() === toLf(text).trim())
    return { file: own, revision: hashOf(held) };
  const copy = canonicalPath(path.join(home, 'plans', `${sessionFileName(session)}.md`));
  replaceFile(copy, text);
  return { file: copy, revision: revisionOfText(text) };
}

function textIn(file: string): string | undefined {
  try {
    return readTextFile(file, file).text;
  } catch {
    return undefined;
  }
}

function answer(
  call: HookCall,
  live: LiveReview,
  event: PlanProposed,
  file: string,
  decisions: Decision[],
): void {
  const decision = decisions.at(-1);
  if (!decision || decision.verdict === 'dismissed') return;
  const { verdict, mode, revisions } = decision;
  const reviewed = live.textOf(revisions[live.review.moved.get(file) ?? file] ?? '');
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
    const decisions = live.review.decisions.filter(
      (given) =>
        given.round === round && given.verdict !== 'dismissed' && !hasOutcome(given, 'delivered'),
    );
    const route = decisions[0]?.deliveries.at(-1)?.route ?? 'clipboard';
    recordDelivery(live, decisions, { route, outcome: 'delivered', detail: call.agent.name });
  }
}
