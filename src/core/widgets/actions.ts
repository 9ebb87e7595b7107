import * as z from 'zod/mini';
import { MAX_ACROSS } from '../limits';
import { capitalised } from '../text/words';
import { distinct, label, listOf, text } from './fields';

export interface Action {
  value: string;
  label: string;
  color?: string;
}

/** The things that can be done with each item of a list. A word alone is an action too. */
export function actionsOr(...defaults: string[]): z.ZodMiniDefault<z.ZodMiniType<Action[]>> {
  const labelled = (action: { value: string; label?: string; color?: string }): Action => ({
    ...action,
    label: action.label ?? capitalised(action.value),
  });
  const fields = z.object({ value: label, label: z.optional(label), color: z.optional(text) });
  const action = z.pipe(
    z.transform((given: unknown) => (typeof given === 'string' ? { value: given } : given)),
    fields,
  );
  const list = listOf(action, 1, MAX_ACROSS).check(
    distinct('value', ({ value }: { value: string }) => value),
  );
  return z._default(
    z.pipe(
      list,
      z.transform((actions) => actions.map(labelled)),
    ),
    defaults.map((value) => labelled({ value })),
  );
}
