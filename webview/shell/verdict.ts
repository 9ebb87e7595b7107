import { computed, signal } from '@preact/signals';
import { CHECKLIST_KEY } from '../../src/core/checklist/keys';
import type { Verdict } from '../../src/core/model';
import { shownIn } from '../../src/core/seen';
import { focusDocument } from '../document/picking';
import { unsentAnswers } from '../state/answers';
import { sendChoice } from '../state/choices';
import { unsentCount, toCheckCount } from '../state/drafts';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { review } from '../state/review';

/** The round whose verdict is on its way to the host. */
const decidingRound = signal<number | undefined>(undefined);

/** A verdict that waits, because a critical check is open or has failed. */
export const heldVerdict = signal<{ round: number; verdict: Verdict; mode?: string } | undefined>(
  undefined,
);

/** False once a round is decided, until there is something new to decide on. */
export const canDecide = computed(() => {
  const { verdict, nextRound, outcome } = review.value;
  if (decidingRound.value === nextRound || outcome?.delivering) return false;
  return verdict === null || verdict === 'dismissed' || unsentCount.value > 0;
});

/** How many things a verdict would ask of the agent. Of a checklist, only the failures do. */
export const pointCount = computed(() => {
  const failed = review.value.checklist?.tally.failed ?? 0;
  return unsentCount.value + (unsentAnswers.value.has(CHECKLIST_KEY) ? failed - 1 : 0);
});

/** How many of those an approval would take along. */
export const noteCount = computed(() => pointCount.value - toCheckCount.value);

async function isRisky(verdict: Verdict): Promise<boolean> {
  const { checklist } = review.value;
  if (verdict === 'dismissed' || !checklist?.isDue) return false;
  if (checklist.tally.critical > 0) return true;
  if (verdict !== 'approved' || checklist.tally.failed === 0) return false;
  return (await import('../checklist/model')).criticalChecks('failed').length > 0;
}

export function decide(verdict: Verdict, mode?: string, { isWarned = false } = {}): void {
  const choice = { ...shownIn(review.value), verdict, mode };
  if (!canDecide.value) return;
  decidingRound.value = choice.round;
  const send = async (): Promise<void> => {
    heldVerdict.value = !isWarned && (await isRisky(verdict)) ? choice : undefined;
    if (heldVerdict.value) return;
    // Its button is disabled from here on, and would drop the keyboard.
    focusDocument();
    await call('decide', choice);
  };
  const isOpen = (): boolean => review.value.nextRound === choice.round;
  attempt(
    sendChoice({ name: 'verdict', isOpen }, send).finally(() => (decidingRound.value = undefined)),
  );
}
