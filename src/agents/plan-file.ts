import { SIZE_LIMITS } from '../core/limits';
import { bytesIn, sizeOf } from './jsonl';

/** The text of a plan that a hook names only by its file. `undefined` if there is none to review. */
export function planIn(file: string): string | undefined {
  const size = sizeOf(file);
  const text = size > SIZE_LIMITS.document ? '' : bytesIn(file, 0, size).toString();
  return text.trim() ? text : undefined;
}
