import * as z from 'zod/mini';
import { SignoffError } from '../errors';
import { MAX_CHECKS } from '../limits';
import type { Checklist } from './model';

const words = z.optional(z.string());

const checkSchema = z.object({
  id: z.string(),
  category: words,
  check: z.string(),
  description: words,
  steps: z.array(z.string()),
  reason: words,
  files: z.array(z.string()),
  diffMap: z.array(z.tuple([z.string(), z.union([z.number(), z.array(z.number())])])),
  critical: z.boolean(),
});

const checklistSchema = z.object({
  title: z.string(),
  summary: words,
  pr: z.optional(
    z.object({ number: words, url: words, title: words, branch: words, provider: words }),
  ),
  fileDiffs: z.array(
    z.object({
      path: z.string(),
      hunks: z.number(),
      lines: z.optional(z.number()),
      status: z.enum(['new', 'modified']),
    }),
  ),
  items: z.array(checkSchema).check(z.maxLength(MAX_CHECKS)),
});

/** A checklist in its stored form that comes from a page or a link, where anyone may have altered it. */
export function importedChecklist(text: string | undefined): Checklist | undefined {
  try {
    return text ? checklistSchema.parse(JSON.parse(text)) : undefined;
  } catch {
    throw new SignoffError('bad-input', 'The checklist in it is damaged. Ask for it again.');
  }
}
