import type { ThreadKind } from '../model';
import { occurrences } from '../text/span';
import { quoteOf, type Located } from './comparison';
import { wording } from './units';

/** What a thread asks for. */
export interface Request {
  kind: ThreadKind;
  /** Its remark: for a Replace or an Insert, the new text. */
  text?: string;
}

/** In characters: how far after its passage an insertion may begin, as after the rest of a line. */
const INSERT_REACH = 200;

/**
 * In how many ways a text stands over a passage, however it is spaced. This sees a replacement that
 * adds only marks, such as `//`.
 */
function timesAround({ text: whole, start, end }: Located, text: string): number {
  const [wanted, before, quote, after] = [
    text,
    whole.slice(Math.max(0, start - 4 * text.length), start),
    whole.slice(start, end),
    whole.slice(end, end + 4 * text.length),
  ].map((part) => part.replace(/\s+/g, '')) as [string, string, string, string];
  return occurrences(wanted, quote).filter(
    (at) =>
      before.endsWith(wanted.slice(0, at)) && after.startsWith(wanted.slice(at + quote.length)),
  ).length;
}

/** Whether the new text that a Replace or an Insert gives stands at its passage now, and did not before. */
export function isSuggestionThere(
  { kind, text = '' }: Request,
  old: Located,
  now: Located,
): boolean {
  const wanted = wording(text);
  if (!wanted || (kind !== 'replace' && kind !== 'insert')) return false;
  if (kind === 'replace' && quoteOf(now) === text && quoteOf(old) !== text) return true;
  if (kind === 'replace' && timesAround(now, text) > timesAround(old, text)) return true;
  const isAt = ({ text: whole, start, end }: Located): boolean => {
    if (kind === 'insert')
      return wording(whole.slice(end, end + text.length + INSERT_REACH)).includes(wanted);
    // Each side is too short to hold the replacement alone, so one that is found overlaps the passage.
    const reach = wanted.length - 1;
    const before = wording(`${whole.slice(Math.max(0, start - 2 * text.length), start)}|`);
    const after = wording(`|${whole.slice(end, end + 2 * text.length)}`);
    const joined =
      before.slice(-reach - 1, -1) + whole.slice(start, end) + after.slice(1, reach + 1);
    return wording(joined).includes(wanted);
  };
  return isAt(now) && !isAt(old);
}
