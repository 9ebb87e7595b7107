import { setTimeout as sleep } from 'node:timers/promises';
import { agentStartedBy } from '../../agents/commands';
import { SignoffError } from '../../core/errors';
import type { Outcome } from '../../core/sessions/protocol';
import { postStop } from '../../store/mailbox';
import type { AgentSession } from '../../store/sessions';
import { commandOf, stillRuns, type ProcessMark } from '../../workspace/processes';
import { INPUT_GAP_MS } from '../terminals';
import { stopBackgroundTurn } from './background';
import { activityNow, comesTrue, requireRunning, type Target } from './running';
import { isInFront, sharersOf, terminalOf } from './terminals';

const STOPPED: Outcome = { isDone: true, message: 'Stopped.' };
/** An agent that is run so serves other sessions too, or may at any moment. */
const SERVER_WORDS = /^(app-server|daemon|serve|web|acp|--acp|--server|--headless)$/;

/** Interrupts the turn. No signal does that: each of these agents quits on one. */
export async function stopTurn(target: Target): Promise<Outcome> {
  const { agent } = target.conversation;
  if (await stopBackgroundTurn(target.conversation)) return STOPPED;
  const record = requireRunning(target);
  const isOver = (): boolean => ['idle', 'ended'].includes(activityNow(target).state);
  // At its prompt, Esc would open a dialog or clear what was typed.
  if (isOver()) return { isDone: true, message: `${agent.name} has already finished its turn.` };
  let isAsked = false;
  // A busy agent can read two presses of Esc as one.
  for (let tries = 0; tries < 2 && (await interrupt(target, record, isOver)); tries++) {
    if (await comesTrue(isOver)) return STOPPED;
    isAsked = true;
  }
  return {
    isDone: false,
    message: isAsked
      ? `${agent.name} has not stopped yet. If it waits for you, answer it first.`
      : `${agent.name} can be interrupted only with Esc in its terminal, which cannot be reached from here.`,
    canQuit: true,
  };
}

async function interrupt(
  { store, conversation: { format }, terminals }: Target,
  record: AgentSession,
  isOver: () => boolean,
): Promise<boolean> {
  if (format.hasPlugin && (await postStop(store.home, record))) return true;
  const terminal = await terminalOf(terminals, store.sessions, record);
  for (let pressed = 0; terminal && pressed < format.escapes; pressed++) {
    if (!(await isInFront(terminal, record)) || isOver()) break;
    terminal.type('\x1b');
    await sleep(INPUT_GAP_MS);
  }
  return terminal !== undefined;
}

/** The process to signal, only if it is surely this agent, and runs this session alone. */
export function ownProcessOf({ store, conversation }: Target): ProcessMark | undefined {
  const record = store.sessions.get(conversation.id);
  if (!record?.runner || record.isEnded || sharersOf(store.sessions, record).length > 0)
    return undefined;
  const words = commandOf(record.runner.pid);
  const isAgent = agentStartedBy(words) === conversation.agent.name;
  const isServer = words.some((word) => SERVER_WORDS.test(word));
  return isAgent && !isServer && stillRuns(record.runner) ? record.runner : undefined;
}

/** Ends the agent's program as Ctrl+C would. Its session can be resumed. */
export async function quitAgent(target: Target): Promise<Outcome> {
  const { name } = target.conversation.agent;
  const runner = ownProcessOf(target);
  if (!runner)
    throw new SignoffError(
      'conflict',
      `Signoff cannot be sure which process runs this session alone. Quit ${name} in its terminal.`,
    );
  process.kill(runner.pid, 'SIGINT');
  return (await comesTrue(() => !stillRuns(runner)))
    ? { isDone: true, message: `${name} has quit.` }
    : { isDone: false, message: `${name} has not quit yet. Look at its terminal.` };
}
