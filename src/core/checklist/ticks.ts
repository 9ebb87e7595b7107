import type { Answer, AnswerEntry } from '../answers';
import { tallyOf, type Tally } from './model';

/* A `checklist` widget's items are checks that can only pass, and that the agent may have ticked. */

export interface Tickable {
  id: string;
  done: boolean;
}

export function isTicked({ id, done }: Tickable, answer: Answer): boolean {
  const choice = answer.get(id)?.choice;
  return choice === undefined ? done : choice === 'passed';
}

/** An answer holds only what differs from the document. */
export function ticking({ done }: Tickable, ticked: boolean): AnswerEntry {
  return { choice: ticked === done ? undefined : ticked ? 'passed' : 'open' };
}

export function tallyOfTicks(items: readonly Tickable[], answer: Answer): Tally {
  const ticked = items.filter((item) => isTicked(item, answer));
  return tallyOf(items, new Map(ticked.map(({ id }) => [id, { choice: 'passed' }])));
}
