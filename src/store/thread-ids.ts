import path from 'node:path';
import * as z from 'zod/mini';
import { MAX_THREADS } from '../core/limits';
import { createOnce, listNames, readJson } from './files';

const claimSchema = z.object({ review: z.string(), count: z.int().check(z.positive()) });

/**
 * Thread ids are unique in the whole store, so `signoff reply t7` cannot reach another agent's
 * review. A file named N claims the ids from tN on; the next claim starts where it ends.
 */
export class ThreadIds {
  private next: number | undefined;

  constructor(private readonly folder: string) {}

  claim(review: string, count: number): string[] {
    let first = this.next ?? this.lastClaim(Infinity) ?? 1;
    for (;;) {
      const file = this.pathOf(first);
      const existing = readJson(file);
      if (existing === undefined && createOnce(file, JSON.stringify({ review, count }))) break;
      // A damaged claim may have been of any size.
      if (existing !== undefined)
        first += claimSchema.safeParse(existing).data?.count ?? MAX_THREADS;
    }
    this.next = first + count;
    return Array.from({ length: count }, (_, index) => `t${first + index}`);
  }

  reviewOf(thread: string): string | undefined {
    const claim = this.lastClaim(Number(/^t(\d+)$/.exec(thread)?.[1]));
    return claim === undefined
      ? undefined
      : claimSchema.safeParse(readJson(this.pathOf(claim))).data?.review;
  }

  private lastClaim(upTo: number): number | undefined {
    const claims = listNames(this.folder, '.json').map(Number);
    return claims.reduce<number | undefined>(
      (last, claim) => (claim <= upTo && claim > (last ?? 0) ? claim : last),
      undefined,
    );
  }

  private pathOf(first: number): string {
    return path.join(this.folder, `${first}.json`);
  }
}
