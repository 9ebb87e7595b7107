import type { Delivery } from '../../core/model';
import { recordDelivery } from '../deliver';
import type { LiveReview } from '../live-review';
import { approvalOf } from './status';
import { lockPlan } from './tasks';

export function recordHandOver(live: LiveReview, delivery: Delivery): void {
  recordDelivery(live, [approvalOf(live.review) ?? []].flat(), delivery);
}

/** Gives the approved plan to a clipboard, and returns its text. */
export async function copyPlan(
  live: LiveReview,
  write: (text: string) => unknown,
): Promise<string> {
  const { text } = lockPlan(live);
  await write(text);
  recordHandOver(live, { route: 'clipboard', outcome: 'copied', detail: 'the clipboard' });
  return text;
}
