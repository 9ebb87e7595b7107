/** When something happened. The wall clock can be set back, so `tick` decides the order. */
export interface Moment {
  /** In milliseconds since the epoch. */
  at: number;
  /** From the store's counter. What a transcript tells of, or an earlier version wrote, has none. */
  tick?: number;
}

/** Negative if `a` came first. */
export function compareMoments(a: Moment, b: Moment): number {
  return a.tick !== undefined && b.tick !== undefined ? a.tick - b.tick : a.at - b.at;
}
