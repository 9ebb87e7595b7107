import * as z from 'zod/mini';

const problemSchema = z.object({ line: z.number(), message: z.string() });

/** A widget's block in a document, read and checked. */
export const widgetBlockSchema = z.object({
  name: z.string(),
  /** What its answer is stored under. */
  key: z.string(),
  start: z.number(),
  end: z.number(),
  line: z.number(),
  title: z.optional(z.string()),
  subtitle: z.optional(z.string()),
  takesInput: z.boolean(),
  /** As its schema gives it. Absent if there are problems. */
  spec: z.optional(z.unknown()),
  problems: z.array(problemSchema),
});

export type WidgetBlock = z.infer<typeof widgetBlockSchema>;
export type WidgetProblem = z.infer<typeof problemSchema>;
