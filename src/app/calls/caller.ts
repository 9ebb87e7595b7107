import type { Agent } from '../../agents/agent';
import { callingAgent } from '../../agents/agents';
import type { Requester, SessionKey } from '../../core/model';
import { sessionKeyOf } from '../../core/session-keys';
import type { Store } from '../../store/store';
import { ancestorPids, markOf } from '../../workspace/processes';

/** An agent starts a hook itself, or through one shell. */
const HOOK_DEPTH = 2;

/** Who asks for a review: through the command line, an MCP tool or a chat tool. */
export interface Caller {
  store: Store;
  cwd: string;
  requester: Requester;
  /** The window that it runs in, if it does. */
  window?: string;
  /** It serves the review itself, and so needs no window to stay open. */
  isItsOwnWindow?: boolean;
  /** It drafts the plan, and so waits for a verdict on whichever draft is the latest. */
  isPlanner?: boolean;
  /** For something that it should know, and that is no failure. */
  warn: (message: string) => void;
}

export function sessionOf({ requester }: Caller): SessionKey | undefined {
  return sessionKeyOf(requester);
}

/** The agent that started this process, in the session that its hooks came from unless that is `named`. */
export function processRequester(store: Store, agent?: Agent, named?: string): Requester {
  const pids = ancestorPids();
  const started = named ? undefined : markOf(process.pid)?.started;
  if (!agent) return { name: 'the agent', pids, started };
  const sessions = named ? [] : store.sessions.list().filter((known) => known.agent === agent.id);
  const [found] = pids.flatMap((pid) =>
    sessions.filter((known) => known.pids.slice(0, HOOK_DEPTH).includes(pid)),
  );
  const session = named || found?.session;
  return {
    name: agent.name,
    agent: agent.id,
    session,
    pids,
    started,
  };
}

/** Whoever ran this command. */
export function commandCaller(store: Store, warn: Caller['warn']): Caller {
  const agent = callingAgent();
  const requester = processRequester(store, agent, agent?.sessionOf(process.env));
  return { store, cwd: process.cwd(), requester, warn };
}
