import { verdictWords } from '../../core/packet';
import type { InboxItem } from '../inbox';

export function describeItem({
  waiting,
  unsent,
  undelivered,
  unconfirmed,
  round,
  verdict,
}: InboxItem): string {
  const due = [
    waiting && `${waiting} is waiting`,
    unsent > 0 && `${unsent} unsent`,
    undelivered && 'not delivered',
  ];
  const state = due.filter(Boolean);
  const settled = verdictWords(verdict) + (unconfirmed ? ', not confirmed by the agent' : '');
  return [...(state.length > 0 ? state : [settled]), `round ${round}`].join(' · ');
}
