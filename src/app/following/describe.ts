import type { InboxIcon } from '../../core/inbox';
import { verdictWords } from '../../core/packet';
import { countOf } from '../../core/text/words';
import type { InboxItem } from './inbox';

export function describeItem({
  waiting,
  unsent,
  undelivered,
  unconfirmed,
  round,
  verdict,
  requests,
  isDeleted,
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
    isDeleted && 'file deleted',
  ];
  const state = due.filter(Boolean);
  const settled = verdictWords(verdict) + (unconfirmed ? ', not confirmed by the agent' : '');
  return [...(state.length > 0 ? state : [settled]), `round ${round}`].join(' · ');
}

export function iconOf(item: InboxItem): InboxIcon {
  if (item.waiting !== undefined) return { name: 'circle-filled', colour: 'charts.yellow' };
  if (item.requests) return { name: item.requests.allowedTools.length > 0 ? 'unlock' : 'question' };
  if (item.undelivered) return { name: 'warning', colour: 'list.warningForeground' };
  if (item.unsent > 0) return { name: 'comment-draft' };
  if (item.unconfirmed) return { name: 'unverified' };
  if (item.verdict === 'approved') return { name: 'pass', colour: 'charts.green' };
  return { name: item.verdict === 'changes-requested' ? 'request-changes' : 'file' };
}
