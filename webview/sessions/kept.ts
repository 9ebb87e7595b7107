import { effect, signal } from '@preact/signals';
import * as z from 'zod/mini';
import { transport } from './host';

/** `twins` are the ids of the earlier prompts that have the same words. */
const sentSchema = z.object({ key: z.string(), text: z.string(), twins: z.array(z.string()) });
export type Sent = z.infer<typeof sentSchema>;

const keptSchema = z.object({
  open: z.optional(z.string()),
  query: z.string(),
  isLocal: z.boolean(),
  drafts: z.record(z.string(), z.string()),
  sent: z.array(sentSchema),
});

export interface Place {
  key: string;
  /** Where a search found something. Without it, the end. */
  found?: { position: number; entry: string };
}

const kept = keptSchema.safeParse(transport.load()).data;

export const opened = signal<Place | undefined>(kept?.open ? { key: kept.open } : undefined);
export const query = signal(kept?.query ?? '');
export const isLocal = signal(kept?.isLocal ?? false);
/** Half-typed prompts, by session. */
export const drafts = signal(kept?.drafts ?? {});
/** Prompts that were handed over, until their conversation shows them. */
export const sent = signal(kept?.sent ?? []);

export function setDraft(key: string, text: string): void {
  const all = Object.entries({ ...drafts.peek(), [key]: text });
  drafts.value = Object.fromEntries(all.filter(([, draft]) => draft !== ''));
}

effect(() =>
  transport.keep({
    open: opened.value?.key,
    query: query.value,
    isLocal: isLocal.value,
    drafts: drafts.value,
    sent: sent.value,
  }),
);
