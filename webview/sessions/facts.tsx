import type { VNode } from 'preact';
import type { ListedSession, SessionState } from '../../src/core/sessions/model';
import { timeAgo } from '../../src/core/text/words';

const STATES: Record<SessionState, string> = {
  waiting: 'Waiting for you',
  working: 'Working',
  idle: 'Idle',
  ended: 'Ended',
};

export const titleOf = ({ title }: ListedSession): string => title || 'No prompt yet';

/** A session's state, agent, folder and age, on one line. */
export function Facts({ session }: { session: ListedSession }): VNode {
  const { state, agent, folder, changedAt } = session;
  const name = folder.split(/[\\/]/).findLast(Boolean);
  const facts = [agent, name, state === 'working' ? '' : timeAgo(changedAt, Date.now())];
  return (
    <span class="facts" title={folder}>
      <span class={`state ${state}`}>{STATES[state]}</span> · {facts.filter(Boolean).join(' · ')}
    </span>
  );
}
