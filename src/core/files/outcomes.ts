import * as z from 'zod/mini';

/* What a write that the person asked for came to. Each `message` is for them to read. */

/** With no `revert` to undo, nothing was done, and the message is a warning to say yes to first. */
export const revertedSchema = z.object({ message: z.string(), revert: z.optional(z.string()) });
export const appliedSchema = z.object({ message: z.string(), canUndo: z.boolean() });

export type Reverted = z.infer<typeof revertedSchema>;
export type Applied = z.infer<typeof appliedSchema>;
