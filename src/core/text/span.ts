/** UTF-16 offsets into a text with LF line ends. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** The index of the first item for which `isPast` holds, in a list where it holds from there on. */
export function partitionPoint<T>(items: ArrayLike<T>, isPast: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Where `needle` starts in `text`, each time, without overlaps. */
export function occurrences(text: string, needle: string, most = Infinity): number[] {
  const found: number[] = [];
  if (!needle) return found;
  for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + needle.length)) {
    if (found.push(at) >= most) break;
  }
  return found;
}
