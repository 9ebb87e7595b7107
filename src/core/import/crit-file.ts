import * as z from 'zod/mini';
import { SignoffError } from '../errors';

// Go writes an empty list as null, and other writers leave out more than crit does.
const text = z.nullish(z.string());
const number = z.nullish(z.int());

const replySchema = z.object({ id: text, body: z.string(), author: text, created_at: text });

const commentSchema = z.object({
  ...replySchema.shape,
  start_line: number,
  end_line: number,
  updated_at: text,
  scope: text,
  side: text,
  anchor: text,
  quote: text,
  quote_offset: number,
  drifted: z.nullish(z.boolean()),
  resolved: z.nullish(z.boolean()),
  review_round: number,
  replies: z.nullish(z.array(replySchema)),
  dom_anchor: z.nullish(z.object({ pathname: text, css_selector: text })),
});

const comments = z.nullish(z.array(commentSchema));

const fileSchema = z.object({
  branch: text,
  base_ref: text,
  updated_at: text,
  review_round: number,
  review_comments: comments,
  files: z.nullable(z.record(z.string(), z.object({ status: text, file_hash: text, comments }))),
});

export type CritFile = z.infer<typeof fileSchema>;
export type CritEntry = NonNullable<CritFile['files']>[string];
export type CritComment = z.infer<typeof commentSchema>;
export type CritReply = z.infer<typeof replySchema>;

/** `name` is what an error calls the file. */
export function readCritFile(json: string, name: string): CritFile {
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch {
    throw new SignoffError('bad-input', `${name} is cut off, or is not JSON. Copy it again.`);
  }
  const { data: file, error } = fileSchema.safeParse(data);
  if (file) return file;
  throw new SignoffError(
    'bad-input',
    `${name} is not a review file of crit's: "${error.issues[0]?.path.join('.')}" is missing or wrong. Name its review.json or .crit.json.`,
  );
}

export function hashIn(fileHash: CritEntry['file_hash']): string | undefined {
  return /^sha256:([\da-f]{64})$/.exec(fileHash ?? '')?.[1];
}
