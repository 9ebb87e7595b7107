import * as z from 'zod/mini';
import { answerUpdateSchema } from '../../src/core/answer-updates';
import { draftSchema } from '../../src/core/drafts';
import { answerChangeSchema, focusSchema } from '../../src/core/events';
import type { Transport } from '../transport';

const keptSchema = z.object({
  review: z.string(),
  /** A second copy of what is being typed, for when the host dies before it has stored it. */
  drafts: z.array(draftSchema),
  answers: z.optional(z.array(answerUpdateSchema)),
  refusedAnswers: z.optional(z.array(answerChangeSchema)),
  file: z.optional(z.string()),
  tab: z.optional(z.object({ request: z.string(), name: focusSchema })),
  reading: z.optional(z.object({ file: z.string(), line: z.number(), offsetPx: z.number() })),
});

type Kept = z.infer<typeof keptSchema>;

/** Each write goes through VS Code's window, which a keystroke should not wait for. */
const KEEP_MS = 200;

let kept: Kept = { review: '', drafts: [] };
let keeper: Transport | undefined;
let timer: number | undefined;

export function loadKeptState(transport: Transport, review: string): Kept {
  const stored = transport.load();
  keeper = transport;
  kept = { ...kept, ...(stored ? keptSchema.safeParse(stored).data : {}), review };
  transport.keep(kept);
  addEventListener('pagehide', keepNow);
  // A phone ends a hidden page with no other warning.
  document.addEventListener('visibilitychange', keepNow);
  return kept;
}

export function keptState(): Kept {
  return kept;
}

export function keep(changes: Partial<Kept>): void {
  kept = { ...kept, ...changes };
  timer ??= setTimeout(keepNow, KEEP_MS);
}

export function keepNow(): void {
  clearTimeout(timer);
  timer = undefined;
  keeper?.keep(kept);
}
