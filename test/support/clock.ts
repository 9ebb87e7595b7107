import { onTestFinished } from 'vitest';

/** Sets this process's wall clock forward or back, until the test ends. */
export function shiftClock(ms) {
  const { now } = Date;
  Date.now = () => now() + ms;
  onTestFinished(() => void (Date.now = now));
}
