import type { AgentHooks, HookEvent } from '../agents/agent';
import { mayWantPermissions } from '../store/permissions-wanted';
import { Sessions, type AgentSession } from '../store/sessions';
import { ancestorPids, commandOf, isShell, markOf, stillRuns } from '../workspace/processes';
import { sessionsBeside } from './succession';

export interface HookCall {
  agent: Pick<AgentHooks, 'id' | 'name'>;
  home: string;
  session: Omit<AgentSession, 'updatedAt'>;
  /** Gives the agent its answer, and throws if the agent is gone. */
  answer(output: unknown): void;
  isGone?(): boolean;
  /** Nothing but Signoff can ask the person, so it does whatever their settings say. */
  hasNoDialog?: boolean;
}

/** An agent runs its hooks itself, or through a shell. */
function runnerAmong(pids: number[]): AgentSession['runner'] {
  const pid = pids.find((each) => !isShell(commandOf(each)));
  return pid === undefined ? undefined : markOf(pid);
}

/**
 * Keeps track of an agent's session. Most events need no more than that, and the agent waits for
 * each, so the code that reads journals is loaded only for those that do.
 */
export async function handleHookEvent(
  event: HookEvent,
  context: Omit<HookCall, 'session'>,
): Promise<void> {
  const sessions = new Sessions(context.home);
  const key = { agent: context.agent.id, session: event.session };
  const known = sessions.get(key);
  const isEdit = event.type === 'will-edit' || event.type === 'edited';
  if (isEdit) {
    const { logEdit } = await import('./changes/log-edit');
    for (const edit of [event, ...(event.others ?? [])])
      logEdit(context.home, key, { ...edit, type: event.type });
  }
  // Edits come many at once, and writing the session for each could undo another hook's write.
  if (isEdit && known?.idle === false && !known.isEnded) return;

  const proposal = known?.proposal;
  const idle =
    event.type === 'session-started' || (event.type === 'turn-ended' && !event.mayShowDialog);
  const movesOn = ['plan-accepted', 'turn-ended', 'session-ended'].includes(event.type);
  const asks =
    event.type === 'asked' &&
    (event.request.kind !== 'permission' ||
      context.hasNoDialog === true ||
      mayWantPermissions(context.home) === true);
  const isFresh = event.type === 'session-started' || event.type === 'session-ended';
  const pids = ancestorPids();
  const earlier = isFresh || known?.isReopened ? undefined : known?.runner;
  // A hook can outlive its killed agent, and then has other ancestors or none. Only a prompt shows a new runner.
  const isSameRunner =
    earlier && (pids.includes(earlier.pid) || (event.type !== 'prompt' && !stillRuns(earlier)));
  const session = {
    ...key,
    idle,
    pids,
    runner: isSameRunner
      ? earlier
      : (runnerAmong(context.hasNoDialog ? [process.pid] : pids) ?? earlier),
    mayWait:
      event.type === 'asked' ||
      event.type === 'plan-proposed' ||
      (event.type === 'turn-ended' && event.mayShowDialog),
    proposal: movesOn ? undefined : proposal,
    hasAsked: asks || (!isFresh && known?.hasAsked),
    cwd: event.cwd ?? known?.cwd,
    transcript: event.transcript ?? known?.transcript,
    lastReply: event.type === 'turn-ended' ? event.text : known?.lastReply,
    isEnded: event.type === 'session-ended',
  };
  const starts = !known || event.type === 'session-started';
  sessions.put(starts ? { ...session, beside: sessionsBeside(sessions, key) } : session);

  const call = { ...context, session };
  if (isFresh && known?.hasAsked) (await import('./requests/ask')).endSessionRequests(call);
  if (asks) {
    await (await import('./requests/ask')).askPerson(call, event);
  } else if (event.type === 'plan-proposed') {
    await (await import('./plan-hook')).reviewPlan(call, event);
  } else if (event.type === 'prompt' && event.text.includes('(Signoff review ')) {
    (await import('./plan-hook')).confirmPackets(call, event.text);
  } else if (movesOn && proposal) {
    await (await import('./close-proposal')).closeProposal(call, proposal, event);
  }
}
