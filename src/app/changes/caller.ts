import { callingAgent } from '../../agents/agents';
import type { SessionKey } from '../../core/model';
import type { Store } from '../../store/store';

/** An agent starts a hook itself, or through one shell. */
const HOOK_DEPTH = 2;

/** The agent session that ran this process, whose ancestors are `pids`. */
export function callingSession(store: Store, pids: readonly number[]): SessionKey | undefined {
  const agent = callingAgent();
  if (!agent) return undefined;
  const named = agent.sessionOf(process.env);
  if (named) return { agent: agent.id, session: named };
  const sessions = store.sessions.list().filter((known) => known.agent === agent.id);
  for (const pid of pids) {
    const found = sessions.find((known) => known.pids.slice(0, HOOK_DEPTH).includes(pid));
    if (found) return { agent: found.agent, session: found.session };
  }
  return undefined;
}
