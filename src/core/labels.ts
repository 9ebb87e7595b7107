import type { Author, Delivery, ThreadKind } from './model';
import { capitalised } from './text/words';
import type { Progress, ThreadView } from './view';

/** One word for each kind, wherever a thread is shown. */
export const KIND_LABELS: Record<ThreadKind, string> = {
  comment: 'Comment',
  replace: 'Replace',
  insert: 'Insert',
  delete: 'Delete',
  explain: 'Explain',
  concern: 'Concern',
};

const CODE_KIND_LABELS: Record<ThreadKind, string> = {
  ...KIND_LABELS,
  comment: 'Fix',
  replace: 'Suggestion',
};

/** Only the person's own comment on code is sure to ask for a fix. */
export function kindLabel(kind: ThreadKind, isOnCode: boolean, author?: Author): string {
  if (kind === 'comment' && author && author.role !== 'person') return KIND_LABELS.comment;
  return (isOnCode ? CODE_KIND_LABELS : KIND_LABELS)[kind];
}

/** Beside a model's name, where its answer began with "RESOLVED:". */
export const SETTLED_CLAIM = 'says it is settled';

export function authorLabel({ role, name }: Author): string {
  return role === 'person' ? 'You' : (name ?? capitalised(role));
}

/** What a remark with no words says. */
export function impliedText(kind: ThreadKind): string {
  if (kind === 'explain') return 'Explain this.';
  return kind === 'delete' || kind === 'replace' ? 'Delete this.' : '';
}

export function isOutdated({ place, quote }: Pick<ThreadView, 'place' | 'quote'>): boolean {
  return !place && quote !== undefined;
}

export function stateWords(state: Progress['state']): string {
  return state === 'to-check' ? 'to check' : state;
}

export function progressLabel({ state, since, isClaimed }: Progress): string {
  const words = isClaimed ? `says fixed, ${stateWords(state)}` : stateWords(state);
  if (since === undefined || state === 'answered' || state === 'reverted')
    return capitalised(words);
  return `${capitalised(words)} ${state === 'to-check' ? 'from' : 'since'} round ${since}`;
}

export function statusLabel(thread: ThreadView): string {
  const { resolved, sentIn, due, finding, progress, messages } = thread;
  if (resolved) return 'Resolved';
  if (finding && (sentIn === undefined || finding.ruling === 'undecided'))
    return capitalised(finding.ruling);
  if (sentIn !== undefined) return due ? 'Will be resent' : `Round ${sentIn}`;
  if (due) return 'Unsent';
  if (messages[0]?.author.role === 'agent') return 'Unanswered';
  return progress ? 'Already done' : 'Empty, not sent';
}

/** How a delivery ended and, unless the agent has the packet, what to do next. */
export function outcomeSentence(delivery: Delivery | undefined): string {
  switch (delivery?.outcome) {
    case 'delivered':
      return `Delivered to ${delivery.detail}.`;
    case 'taken':
      return delivery.confirmsInTerminal
        ? `Now confirm the plan in the terminal of ${delivery.detail}. Any notes follow when you do.`
        : `${delivery.detail} has the approval, but not your notes yet.`;
    case 'submitted':
      return `Sent to ${delivery.detail} in the terminal. It has not confirmed that yet.`;
    case 'pasted':
      return `Pasted into the terminal of ${delivery.detail}. Check that no dialog is open there, then press Enter.`;
    case 'copied':
      return 'Not delivered yet: it is on the clipboard. Paste it to your agent.';
    case 'held':
      return 'No agent has it yet.';
    case 'failed':
      return `Not delivered. ${delivery.detail}`;
    case undefined:
      return 'Saved, but not delivered.';
  }
}
