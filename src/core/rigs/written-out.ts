import type { Answer } from '../answers';

/* Apart from the model, as every summary needs this and none of the rest. */

/** The entry for the declarations that were written back. Its `about` has the values, if that was all of them. */
export const WRITTEN = 'written';

export function valuesStamp(answer: Answer): string {
  const values = [...answer].filter(([id]) => id !== WRITTEN && id !== 'report');
  return JSON.stringify(values.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Whether the style sheets have all that a rig's answer says. */
export function isWrittenOut(answer: Answer): boolean {
  const stamp = answer.get(WRITTEN)?.about;
  return stamp !== undefined && stamp === valuesStamp(answer);
}
