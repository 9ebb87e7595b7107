import * as z from 'zod/mini';
import { draftSchema } from '../../src/core/drafts';
import type { Transport } from '../transport';

const keptSchema = z.object({
  review: z.string(),
  /** A second copy of what is being typed, for when the host dies before it has stored it. */
  drafts: z.array(draftSchema),
  reading: z.optional(z.object({ file: z.string(), line: z.number(), offsetPx: z.number() })),
});

type Kept = z.infer<typeof keptSchema>;

let kept: Kept = { review: '', drafts: [] };
let keeper: Transport | undefined;

export function loadKeptState(transport: Transport, review: string): Kept {
  const stored = transport.load();
  keeper = transport;
  keep({ ...(stored ? keptSchema.safeParse(stored).data : {}), review });
  return kept;
}

export function keptState(): Kept {
  return kept;
}

export function keep(changes: Partial<Kept>): void {
  kept = { ...kept, ...changes };
  keeper?.keep(kept);
}
