import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { oneLine, truncated } from '../../core/text/words';

/* What servers and their command-line tools answer. */

/** It goes into git's arguments, so it must be nothing but an id. */
export const commitSchema = z.string().check(z.regex(/^[0-9a-f]{7,64}$/));

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function readReply<Schema extends z.ZodMiniType>(
  schema: Schema,
  text: string,
  from: string,
): z.infer<Schema> {
  const { success, data, error } = schema.safeParse(parseJson(text));
  if (success) return data;
  const field = error.issues[0]?.path.join('.');
  throw new SignoffError(
    'unreadable',
    `The answer from ${from} is not understood${field ? ` at "${field}"` : ''}. Check for a proxy in between, and try again.`,
  );
}

/** Another program's or a server's words, to go inside a sentence. */
export function causeIn(words: string): string {
  const cause = oneLine(words.trim().replace(/^(gh|glab|error): /i, ''));
  return truncated(cause, 400).replace(/\.$/, '') || 'it gave no reason';
}
