import type { Message, Thread, ThreadKind } from '../model';
import { oneLine, truncated } from '../text/words';

const MAX_QUOTE_LENGTH = 80;

/** What comes before the remark's own words. `subject` is the quote, or "this". */
const LEADS: Record<ThreadKind, (subject: string) => string> = {
  comment: (subject) => `On ${subject}`,
  replace: (subject) => `Replace ${subject} with`,
  insert: (subject) => `Insert after ${subject}`,
  delete: (subject) => `Delete ${subject}`,
  explain: (subject) => `Explain ${subject}`,
  concern: (subject) => `Concern about ${subject}`,
};

/** A whole thread as the one line that planc has for it, which knows no span, kind or reply. */
export function threadAsLine(
  { kind, messages: [remark, ...replies] }: Pick<Thread, 'kind' | 'messages'>,
  quote: string | undefined,
): string {
  const subject = quote ? `"${truncated(flattened(quote), MAX_QUOTE_LENGTH)}"` : 'this';
  const lead = kind === 'comment' && !quote ? '' : LEADS[kind](subject);
  const words = wordsOf(remark) || (kind === 'replace' ? 'nothing' : '');
  const answers = replies.map((reply) => `${reply.author.name ?? 'Reviewer'}: ${wordsOf(reply)}`);
  return flattened([[lead, words].filter(Boolean).join(': '), ...answers].join(' / '));
}

function wordsOf({ text, images }: Message): string {
  return text.trim() || (images.length > 0 ? '(an image)' : '');
}

function flattened(text: string): string {
  return oneLine(text).trim();
}
