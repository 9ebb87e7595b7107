import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 10;

let gaveWayAt = 0;

/** Awaited in a long loop, it lets everything else in the process run every few milliseconds. */
export async function giveWay(): Promise<void> {
  if (performance.now() - gaveWayAt < SLICE_MS) return;
  await nextTurn();
  gaveWayAt = performance.now();
}
