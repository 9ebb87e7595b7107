import * as z from 'zod/mini';
import { SCOPES } from '../events';

const changedFileSchema = z.object({
  /** Absolute. */
  file: z.string(),
  /** The repository or folder that it is listed under, and its path from there. */
  root: z.string(),
  path: z.string(),
  status: z.enum(['added', 'modified', 'deleted', 'renamed']),
  oldPath: z.optional(z.string()),
  /** Absent when it has no text to compare. */
  lines: z.optional(z.object({ added: z.number(), removed: z.number() })),
  hunks: z.optional(z.number()),
  /** What its lines do not show: "binary", "merge conflict", "made executable". */
  note: z.optional(z.string()),
  /** Changes whenever the file does. */
  version: z.string(),
  /** Changes whenever `readChange` would answer otherwise. */
  textsKey: z.string(),
  viewed: z.boolean(),
  /** Absent when there is no approved plan that names files. */
  planned: z.optional(z.boolean()),
  /** The plan says to leave it alone. */
  forbidden: z.optional(z.boolean()),
});

export const changesViewSchema = z.object({
  /** `closed` until the person or an agent first asks for the changes. */
  state: z.enum(['closed', 'loading', 'listed']),
  scope: z.enum(SCOPES),
  /** The scope in words, with its base: "Since round 2". */
  label: z.string(),
  /** Those that can be chosen. */
  scopes: z.array(z.object({ scope: z.enum(SCOPES), label: z.string() })),
  /** Why nothing could be listed. */
  problem: z.optional(z.string()),
  /** What the list leaves out, or cannot know. */
  notices: z.array(z.string()),
  /** By root, and then by path. */
  files: z.array(changedFileSchema),
  /** What the approved plan would create, modify or delete, and nothing has touched. */
  untouched: z.array(z.object({ file: z.string(), path: z.string(), action: z.string() })),
  /** The person's reverts that the next packet tells of. Each can be undone. */
  reverts: z.array(z.object({ revert: z.string(), label: z.string() })),
  /** How many files the person has edited since the last packet. */
  edited: z.number(),
});

const sideTextSchema = z.optional(z.object({ revision: z.string(), text: z.string() }));

/** Both sides of a changed file, with LF line ends. A side is absent if it is no text or no file. */
export const fileTextsSchema = z.object({ before: sideTextSchema, after: sideTextSchema });

export type ChangesView = z.infer<typeof changesViewSchema>;
export type ChangedFileView = ChangesView['files'][number];
export type FileStatus = ChangedFileView['status'];
export type FileTexts = z.infer<typeof fileTextsSchema>;
