import { expect } from 'vitest';

/** Retries an assertion on something that is read from a page. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 50 });
