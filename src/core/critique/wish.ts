import { quotedStart } from '../text/quotes';
import type { Lens } from './lenses';

/**
 * What follows `/critique` in chat: perhaps "changes", "last reply" or a file, and then perhaps a lens,
 * "as" and a reader, or any other words as the focus.
 */
export function readWish(
  words: string,
  fileNamed: (word: string) => string | undefined,
): { subject?: string; lens?: Lens } {
  const quoted = quotedStart(words);
  const [start = quoted?.written ?? '', changes, reply, word = quoted?.text] =
    (!quoted &&
      /^(?:(?:the |my )?(changes)\b|(?:the |your )?(last reply)\b|(\S*[./]\S+))/i.exec(words)) ||
    [];
  const subject = changes ? 'changes' : reply ? 'last-reply' : word && fileNamed(word);
  const rest = words
    .slice(subject ? start.length : 0)
    .replace(/^[\s,:]+/, '')
    .trim();
  const plain = /^(?:as )?(?:an? |the )?(writing|code|editor)$/i.exec(rest)?.[1]?.toLowerCase() as
    'writing' | 'code' | 'editor' | undefined;
  const reader = /^as\s+(\S[^]*)/i.exec(rest)?.[1];
  const focus = rest.replace(/^(focus(ing)?( on|:)?|for)\s+/i, '');
  const lens: Lens | undefined = plain
    ? { lens: plain }
    : reader
      ? { lens: 'reader', about: reader }
      : focus
        ? { lens: 'focus', about: focus }
        : undefined;
  return { subject: subject || undefined, lens };
}
