import { setTimeout as sleep } from 'node:timers/promises';
import { SignoffError } from '../../core/errors';
import type { Outcome } from '../../core/sessions/protocol';
import type { AgentSession } from '../../store/sessions';
import { bracketedPaste, INPUT_GAP_MS } from '../terminals';
import { isInBackground } from './background';
import { activityNow, comesTrue, requireRunning, type Target } from './running';
import { isInFront, terminalOf, type AgentTerminal } from './terminals';
import { lastEntry } from './transcript';

/** As the lead-in of a review, it has no key that answers a dialog. */
const LEAD_IN = 'Follow this from me: ';
/** A paste of more than this is marked as one, and the model trusts it less than typed words. */
const PLAIN_PASTE = { lines: 3, characters: 700 };

const MOST_PRESSES = 3;

/** By the agent's own route, or else through its terminal. */
export async function sendPrompt(target: Target, prompt: string): Promise<Outcome> {
  const { store, conversation, terminals, mayRunPrograms } = target;
  const { agent } = conversation;
  const record = requireRunning(target);
  if (isInBackground(conversation)) throw busy(target);
  if (
    mayRunPrograms &&
    !isQueuePaused(target, record) &&
    (await agent.send?.(record, prompt, store.home))
  )
    return { isDone: true, message: `Sent to ${agent.name}.` };
  const terminal = await terminalOf(terminals, store.sessions, record);
  if (terminal) return typeInto(terminal, target, record, prompt);
  const where = terminals
    ? `${agent.name} is not in a terminal of this VS Code window.`
    : `${agent.name} takes this prompt only through its terminal, which only VS Code can reach.`;
  return {
    isDone: false,
    message: `${where} Type the prompt there, or quit it and resume the session here.`,
    canQuit: true,
  };
}

function isQueuePaused(target: Target, record: AgentSession): boolean {
  const { conversation } = target;
  if (!conversation.format.pausesQueue || record.idle) return false;
  return activityNow(target).state === 'idle' && lastEntry(conversation)?.kind !== 'reply';
}

function busy({ conversation: { agent } }: Target): SignoffError {
  return new SignoffError(
    'conflict',
    `${agent.name} is in the middle of a turn. Send this when it is idle, or stop it first.`,
  );
}

/** Looks again before every write: the agent can quit, or open a dialog, at any moment. */
async function typeInto(
  terminal: AgentTerminal,
  target: Target,
  record: AgentSession,
  prompt: string,
): Promise<Outcome> {
  const { id, agent } = target.conversation;
  // It could open a dialog that no hook reports, and the next Enter would answer that.
  if (/^[/!]/.test(prompt))
    throw new SignoffError(
      'bad-input',
      `${agent.name} would take this for a command. Type it in its terminal, or begin with a word.`,
    );
  const check = async (): Promise<boolean> => {
    if (!(await isInFront(terminal, record)))
      throw new SignoffError(
        'conflict',
        `${agent.name} has left its terminal. Resume the session.`,
      );
    const { state, isReady = false } = activityNow(target);
    if (state !== 'idle') throw busy(target);
    return isReady;
  };
  const isLong =
    prompt.length > PLAIN_PASTE.characters || prompt.split('\n').length > PLAIN_PASTE.lines;
  for (const keys of [...(isLong ? [LEAD_IN] : []), bracketedPaste(prompt)]) {
    await check();
    terminal.type(keys);
    await sleep(INPUT_GAP_MS);
  }
  const pastedAt = Date.now();
  const isHeard = (): boolean => (target.store.sessions.get(id)?.updatedAt ?? 0) >= pastedAt;
  // A busy agent reads Enter together with the paste, and takes it for a part of that.
  for (let pressed = 0; pressed < MOST_PRESSES && (await check()); pressed++) {
    terminal.type('\r');
    if (await comesTrue(isHeard)) return { isDone: true, message: `Sent to ${agent.name}.` };
  }
  terminal.show();
  return {
    isDone: false,
    message: `Pasted into the terminal of ${agent.name}, but it is not known to have been sent. Check its input there, and press Enter.`,
    canQuit: true,
  };
}
