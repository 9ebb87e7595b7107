import * as z from 'zod/mini';
import {
  anchorSchema,
  elementSchema,
  imageNameSchema,
  offsetSchema,
  rulingSchema,
  sideSchema,
  threadKindSchema,
  type ReviewEvent,
} from './events';
import { PERSON } from './model';
import { toLf } from './text/line-ends';

export const draftIdSchema = z.string().check(z.regex(/^[\w-]{1,64}$/));

const targetSchema = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({
      type: z.literal('thread'),
      kind: threadKindSchema,
      file: z.optional(z.string()),
      anchor: z.optional(anchorSchema),
      side: sideSchema,
      element: z.optional(elementSchema),
    }),
    /** `ruling` is what the reply makes of a finding. */
    z.object({ type: z.literal('reply'), thread: z.string(), ruling: z.optional(rulingSchema) }),
    z.object({ type: z.literal('edit'), thread: z.string(), message: offsetSchema }),
  ]),
);

export const draftSchema = z.object({
  id: draftIdSchema,
  target: targetSchema,
  text: z.string(),
  /** What the box was filled with when it opened. */
  original: z.string(),
  images: z.array(imageNameSchema),
  updatedAt: z.number(),
});

/** Text that the person has begun and not yet saved as a remark, a reply or an edit. */
export type Draft = z.infer<typeof draftSchema>;
export type DraftTarget = Draft['target'];

/** Whether the person has put words or images in the box. */
export function isTypedIn({ text, original, images, target }: Draft): boolean {
  const hasImages = target.type !== 'edit' && images.length > 0;
  return hasImages || (text !== original && (original !== '' || text.trim() !== ''));
}

/** Whether the draft says something, and so goes with a verdict. "Delete this" and "Explain this" need no words. */
export function hasContent(draft: Draft): boolean {
  const { target } = draft;
  const needsNoWords =
    target.type === 'thread' &&
    (target.anchor ?? target.element) !== undefined &&
    (target.kind === 'delete' || target.kind === 'explain');
  return needsNoWords || isTypedIn(draft);
}

export function canSave(draft: Draft): boolean {
  return draft.target.type === 'edit' || hasContent(draft);
}

export function eventForDraft(draft: Draft, newThreadId: () => string): ReviewEvent {
  const { target } = draft;
  const content = { text: toLf(draft.text), images: draft.images, draft: draft.id };
  switch (target.type) {
    case 'thread':
      return { ...target, ...content, type: 'thread-added', thread: newThreadId(), author: PERSON };
    case 'reply':
      return { thread: target.thread, ...content, type: 'thread-replied', author: PERSON };
    case 'edit':
      return { ...target, ...content, type: 'message-edited' };
  }
}
