import * as z from 'zod/mini';

const spanSchema = z.object({ start: z.number(), end: z.number() });

export const planCheckSchema = z.object({
  files: z.array(
    z.object({
      path: z.string(),
      action: z.enum(['create', 'modify', 'delete', 'refer']),
      /** Of a file that is only referred to: that it must stay as it is, or is an example or a tool. */
      role: z.optional(z.enum(['kept', 'reference'])),
      /** Present when the file exists. */
      href: z.optional(z.string()),
      span: spanSchema,
    }),
  ),
  hints: z.array(
    z.object({
      kind: z.enum(['missing-file', 'existing-file', 'lines-past-end', 'missing-section']),
      /** For the person. */
      text: z.string(),
      /** For the agent. */
      comment: z.string(),
      span: z.optional(spanSchema),
    }),
  ),
});

export type PlanCheck = z.infer<typeof planCheckSchema>;
export type PlanFile = PlanCheck['files'][number];
export type Hint = PlanCheck['hints'][number];
export type Action = PlanFile['action'];

export interface PlanFolder {
  /** With no `/` at its end. */
  path: string;
  isKept: boolean;
}
