import { isAnswerUnsent, isSameEntry, type AnswerChange, type AnswerState } from '../answers';
import type { EventOf } from '../events';
import {
  undeliveredDecisions,
  wasTyped,
  type ChecklistResults,
  type ChecklistSubject,
  type Review,
} from '../model';
import { lastReceipt } from '../outbox/receipts';
import { CHECKLIST_KEY, OVERALL } from './keys';
import { resultOf, tallyOf, type Tally } from './model';

/* The part of the fold that is about a checklist, and what can be read from it. */

export function checklistAnswer({ answers }: Review): AnswerState {
  const none = { entries: new Map(), revisions: new Map(), receipts: [] };
  return answers.get(CHECKLIST_KEY) ?? none;
}

export function reviseChecklist(review: Review, event: EventOf<'checklist-revised'>): void {
  const { revision, title, source, isApart, checks } = event;
  // Of two checklists that raced for one review, the first keeps it.
  const before = review.checklist;
  if (before && before.source.key !== source.key) return;
  if (before && before.revision !== revision) before.earlierRevisions.push(before.revision);
  review.checklist = {
    marked: new Map(),
    earlier: new Map(),
    isApart,
    earlierRevisions: [],
    ...before,
    revision,
    title,
    source,
    checks,
  };
}

/** Notes what each new result is about. It must run before the answer is changed. */
export function noteResults(review: Review, { key, revision, entries }: AnswerChange): void {
  const { checklist } = review;
  if (!checklist || key !== CHECKLIST_KEY) return;
  const before = checklistAnswer(review).entries;
  // A page that had not caught up showed other words.
  const isCurrent = (revision ?? checklist.revision) === checklist.revision;
  for (const [id, entry] of entries) {
    if (entry?.choice === before.get(id)?.choice) continue;
    const stamp = checklist.checks.find((check) => check.id === id)?.stamp;
    checklist.marked.set(id, isCurrent ? stamp : undefined);
  }
}

/** The checks that have a result, and whose words or files have changed since it was given. */
export function outdatedChecks(review: Review): string[] {
  const { checks = [], marked } = review.checklist ?? {};
  const { entries } = checklistAnswer(review);
  return checks.flatMap(({ id, stamp }) =>
    resultOf(entries.get(id)) && marked?.get(id) !== stamp ? id : [],
  );
}

/**
 * Opens again all that the agent has been told of, but for the passes that still hold. What no
 * packet has brought to the agent stays as it is.
 */
export function carryOver(review: Review): void {
  const { checklist } = review;
  const answer = checklistAnswer(review);
  const receipt = lastReceipt(answer);
  const isOnItsWay = undeliveredDecisions(review).some(
    (decision) => decision.round === receipt?.round && !wasTyped(decision),
  );
  if (!checklist || !receipt || isOnItsWay) return;
  const { round } = receipt;
  const stamps = new Map(checklist.checks.map(({ id, stamp }) => [id, stamp]));
  const sent = new Map(receipt.version);
  for (const [id, entry] of receipt.version) {
    if (!isSameEntry(entry, answer.entries.get(id))) continue;
    const holds = stamps.has(id) && stamps.get(id) === checklist.marked.get(id);
    if (resultOf(entry) === 'passed' && holds) continue;
    if (id !== OVERALL) checklist.earlier.set(id, { round, entry });
    answer.entries.delete(id);
    sent.delete(id);
  }
  receipt.version = sent;
}

export function resultsNow(review: Review): ChecklistResults | undefined {
  if (!review.checklist) return undefined;
  const { revision, checks } = review.checklist;
  const entries = new Map(checklistAnswer(review).entries);
  return { revision, checks, entries, outdated: outdatedChecks(review) };
}

type Version = Pick<ChecklistSubject, 'revision' | 'checks'>;

/** The same checks, of files that are the same. */
export function isSameChecklist(a: Version | undefined, b: Version | undefined): boolean {
  return (
    a?.revision === b?.revision &&
    (a?.checks ?? []).every(({ stamp }, index) => stamp === b?.checks[index]?.stamp)
  );
}

export function checklistTally(review: Review): Tally {
  return tallyOf(review.checklist?.checks ?? [], checklistAnswer(review).entries);
}

/** Whether a verdict given now is about the checklist too, so that its packet holds the results. */
export function isChecklistDue(review: Review): boolean {
  const { checklist, focus } = review;
  if (!checklist) return false;
  if (focus === 'checklist' || isAnswerUnsent(checklistAnswer(review))) return true;
  return focus === 'changes' && checklistTally(review).open > 0;
}
