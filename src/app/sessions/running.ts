import { setTimeout as sleep } from 'node:timers/promises';
import { SignoffError } from '../../core/errors';
import type { AgentSession } from '../../store/sessions';
import type { Store } from '../../store/store';
import type { Conversation } from './catalog';
import { activityOf, type Activity } from './state';
import type { AgentTerminals } from './terminals';

/** A session that the person acts on, with what the host may do about it. */
export interface Target {
  store: Store;
  conversation: Conversation;
  terminals?: AgentTerminals;
  mayRunPrograms: boolean;
}

const PATIENCE_MS = 5000;
const CHECK_MS = 50;

export function activityNow({ store, conversation }: Target): Activity {
  return activityOf(conversation, store.sessions.get(conversation.id));
}

/** What its hooks have told, for a session that is running. */
export function requireRunning(target: Target): AgentSession {
  const { id, agent } = target.conversation;
  if (activityNow(target).state === 'ended')
    throw new SignoffError('conflict', 'This session has ended. Resume it to go on.');
  const record = target.store.sessions.get(id);
  if (record) return record;
  throw new SignoffError(
    'conflict',
    `Signoff has not heard from this session. Use its terminal, or restart ${agent.name} so that it runs Signoff's hooks.`,
  );
}

/** Says whether it came true in time. */
export async function comesTrue(check: () => boolean, patienceMs = PATIENCE_MS): Promise<boolean> {
  for (let waited = 0; waited < patienceMs && !check(); waited += CHECK_MS) await sleep(CHECK_MS);
  return check();
}
