import type { EventOf } from '../events';
import { hasOutcome, isAbout, wasTyped, type Decision, type Edit, type Review } from '../model';
import { sendablesOf, unsentItems } from './items';
import { lastReceipt } from './receipts';

/* The part of the fold that keeps the receipts. */

export function logEdit({ edits }: Review, file: string, edit: Edit): void {
  const log = edits.get(file) ?? { edits: [], receipts: [], countAtRequest: 0 };
  log.edits.push(edit);
  edits.set(file, log);
}

/**
 * Gives a receipt to each item that a verdict's packet held. The verdict is built inside the append
 * that stores it, so the items' versions at its place in the journal are the ones that it held.
 */
export function noteSent(review: Review, event: EventOf<'verdict-given'>): void {
  const { round, threads, edits = [] } = event;
  for (const thread of threads.flatMap((id) => review.threads.get(id) ?? []))
    thread.receipts.push({ round, version: thread.version });
  // The packet's own edits stand for those in the log: they include what no editor reported.
  for (const file of new Set(edits.map((edit) => edit.file))) {
    const log = review.edits.get(file);
    log?.edits.splice(lastReceipt(log)?.version ?? 0);
  }
  for (const { file, before, after } of edits) logEdit(review, file, { before, after });
  for (const log of review.edits.values()) {
    if (log.edits.length !== lastReceipt(log)?.version)
      log.receipts.push({ round, version: log.edits.length });
  }
  for (const item of unsentItems(review)) {
    if (item.kind === 'revert') item.revert.receipts.push({ round, version: 1 });
    if (item.kind === 'answer')
      item.answer.receipts.push({ round, version: new Map(item.answer.entries) });
  }
}

export function amendPacket(review: Review, event: EventOf<'packet-amended'>): void {
  const { round, about, isSent, packet, threads, hasFeedback } = event;
  const decision = review.decisions.find((given) => given.round === round);
  const thread = review.threads.get(about);
  if (!decision || !thread) return;
  Object.assign(decision, { packet, threads, hasFeedback });
  thread.receipts = [
    ...thread.receipts.filter((receipt) => receipt.round !== round),
    ...(isSent ? [{ round, version: thread.version }] : []),
  ].sort((a, b) => a.round - b.round);
  // Mending a typo in a verdict that is on its way begins no round.
  const isAllThatHappened =
    decision === review.decisions.at(-1) &&
    (review.request?.at ?? 0) <= decision.at &&
    isAbout(decision, review) &&
    unsentItems(review).length === 0;
  if (isAllThatHappened) review.roundOpen = false;
}

/** The agent has moved on without confirming a packet, so what that held is unsent again. */
export function takeBack(review: Review, decision: Decision): void {
  if (wasTyped(decision)) return;
  const mayHaveArrived = hasOutcome(decision, 'copied');
  for (const [, { receipts }] of sendablesOf(review)) {
    const index = receipts.findIndex(({ round }) => round === decision.round);
    const receipt = receipts[index];
    if (receipt && mayHaveArrived) receipt.isUnconfirmed = true;
    else if (receipt) receipts.splice(index, 1);
  }
}

/** A copied packet can be pasted after the agent has asked again. What it held then needs no resending. */
export function noteDelivery(review: Review, { round, delivery }: EventOf<'delivery-ended'>): void {
  const decision = review.decisions.find((given) => given.round === round);
  decision?.deliveries.push(delivery);
  if (!decision?.superseded || delivery.outcome !== 'delivered') return;
  for (const [, { receipts }] of sendablesOf(review))
    for (const receipt of receipts) if (receipt.round === round) delete receipt.isUnconfirmed;
}
