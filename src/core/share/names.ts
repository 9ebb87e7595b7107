import type { Author } from '../model';
import { oneLine, truncated } from '../text/words';

const MAX_NAME_LENGTH = 60;

/** Nobody checks a name that comes from outside, so it must at least not pass for the person's. */
export function authorName(given: string | null | undefined, fallback: string): string {
  const name = truncated(oneLine(given ?? '').trim(), MAX_NAME_LENGTH);
  return /^(you|i|me|)$/i.test(name) ? fallback : name;
}

export function colleague(name: string | null | undefined, fallback = 'A colleague'): Author {
  return { role: 'colleague', name: authorName(name, fallback) };
}
