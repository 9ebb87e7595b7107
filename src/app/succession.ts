import type { SessionKey } from '../core/model';
import { isSameSession } from '../core/session-keys';
import type { AgentSession, Sessions } from '../store/sessions';
import { stillRuns } from '../workspace/processes';

const MINUTE_MS = 60_000;
/** With no process to look at, as on Windows, silence is the only sign of an end. */
const UNSEEN_SILENCE_MS = 60 * MINUTE_MS;
/** Codex's daemon outlives the sessions that it runs. */
const DAEMON_SILENCE_MS = 12 * 60 * MINUTE_MS;

export function isAlive({ agent, isEnded, runner, updatedAt }: AgentSession): boolean {
  const silence = Date.now() - updatedAt;
  if (isEnded || (agent === 'codex' && silence > DAEMON_SILENCE_MS)) return false;
  return runner ? stillRuns(runner) : silence < UNSEEN_SILENCE_MS;
}

/** For a session that starts or is resumed now: those that run, and those that it ran beside before. */
export function sessionsBeside(sessions: Sessions, key: SessionKey): SessionKey[] {
  const before = sessions.get(key)?.beside ?? [];
  return [...sessions.each()]
    .filter((other) => !isSameSession(other, key))
    .filter((other) => before.some((known) => isSameSession(known, other)) || isAlive(other))
    .map(({ agent, session }) => ({ agent, session }));
}

/**
 * Whether `later` carries on the work of `earlier`: it is that session, or the two never ran at the
 * same time, as after `/clear` or a restart. Without word from the hooks of both, it does not.
 */
export function carriesOn(sessions: Sessions, earlier: SessionKey, later: SessionKey): boolean {
  if (isSameSession(earlier, later)) return true;
  const [first, second] = [sessions.get(earlier), sessions.get(later)];
  if (!first || !second?.beside || (first.startTick ?? 0) > (second.startTick ?? 0)) return false;
  const overlap =
    second.beside.some((other) => isSameSession(other, first)) ||
    first.beside?.some((other) => isSameSession(other, second)) === true;
  return !overlap && !isAlive(first);
}
