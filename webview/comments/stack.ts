export interface Slot {
  /** Where the card's text is. */
  wanted: number;
  height: number;
}

/**
 * The tops of cards that keep their order and do not overlap. Each is as near its text as those
 * before it allow; the one at `pinned` is level with its text, and those before it make way.
 */
export function stack(slots: Slot[], gap: number, pinned = -1): number[] {
  const tops: number[] = [];
  let free = -Infinity;
  for (const [index, { wanted, height }] of slots.entries()) {
    const top = index === pinned ? wanted : Math.max(wanted, free);
    tops.push(top);
    free = top + height + gap;
  }
  for (let index = pinned - 1; index >= 0; index--) {
    const highest = (tops[index + 1] ?? 0) - gap - (slots[index]?.height ?? 0);
    tops[index] = Math.min(tops[index] ?? 0, highest);
  }
  return tops;
}
