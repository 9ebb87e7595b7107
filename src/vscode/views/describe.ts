import { verdictWords } from '../../core/packet';
import type { InboxItem } from '../inbox';

export function describeItem({ waiting, unsent, undelivered, round, verdict }: InboxItem): string {
  const due = [
    waiting && `${waiting} is waiting`,
    unsent > 0 && `${unsent} unsent`,
    undelivered && 'not delivered',
  ];
  const state = due.filter(Boolean);
  return [...(state.length > 0 ? state : [verdictWords(verdict)]), `round ${round}`].join(' · ');
}
