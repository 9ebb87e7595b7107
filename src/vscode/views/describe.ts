import { verdictWords } from '../../core/packet';
import { countOf } from '../../core/text/words';
import type { InboxItem } from '../inbox';

export function describeItem({
  waiting,
  unsent,
  undelivered,
  unconfirmed,
  round,
  verdict,
  requests,
}: InboxItem): string {
  if (requests) {
    const { count, allowedTools } = requests;
    const allowed = allowedTools.length > 0 ? ` · allows ${allowedTools.join(', ')}` : '';
    return (waiting ? `${waiting} is waiting` : countOf(count, 'request')) + allowed;
  }
  const due = [
    waiting && `${waiting} is waiting`,
    unsent > 0 && `${unsent} unsent`,
    undelivered && 'not delivered',
  ];
  const state = due.filter(Boolean);
  const settled = verdictWords(verdict) + (unconfirmed ? ', not confirmed by the agent' : '');
  return [...(state.length > 0 ? state : [settled]), `round ${round}`].join(' · ');
}
