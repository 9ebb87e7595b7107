import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `read` gives something truthy, and returns that. */
export async function until(what, read, timeout = 30_000) {
  for (const deadline = Date.now() + timeout; Date.now() < deadline; await sleep(25)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}.`);
}
