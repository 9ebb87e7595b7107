import type { Span } from '../text/span';
import type { Progress } from '../view';

/** A span with the text that it is in. */
export interface Located extends Span {
  text: string;
}

/** A thread's state, with its passage before and after where they differ. */
export type Comparison = Pick<Progress, 'state' | 'before' | 'after'>;

/** In characters: the most that is shown of a passage. */
export const MAX_SHOWN = 600;

export function bare(state: Comparison['state']): Comparison {
  return { state, before: '', after: '' };
}

export function quoteOf({ text, start, end }: Located): string {
  return text.slice(start, end);
}
