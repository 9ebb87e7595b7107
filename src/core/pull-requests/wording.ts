import { rewrittenLines } from '../files/rewritten-lines';
import { authorLabel, impliedText } from '../labels';
import type { Message, Thread } from '../model';
import { fenced } from '../packet';
import { countOf, oneLine, truncated } from '../text/words';
import { escaped, joined } from '../widgets/words';
import { suggestionBlock, tidied } from './fences';
import { linesAround, type Passage } from './placing';

/* How a thread's messages read in a pull request. */

const MOST_QUOTED = 1500;
const MOST_RECALLED = 160;

/** What a comment in the diff stands on. */
export interface Standing {
  passage: Passage;
  takesSuggestion: boolean;
}

const paragraphs = (...parts: (string | false | undefined)[]): string => joined('\n\n', ...parts);

/** Text from an agent or a tool as one line that notifies nobody. */
export function inert(text: string): string {
  return escaped(text).replaceAll('@', '@\u200b');
}

export function quoteBlock(quote: string | undefined): string | undefined {
  return quote?.trim() ? fenced(truncated(quote.replace(/\n$/, ''), MOST_QUOTED)) : undefined;
}

/** Everything is posted from the person's account, so what others wrote says whose it is. */
function signed({ author, images }: Message, text: string): string {
  return paragraphs(
    author.role !== 'person' && `From ${inert(authorLabel(author))}:`,
    tidied(text),
    images.length > 0 && `(${countOf(images.length, 'image')} not posted)`,
  );
}

function asked({ kind, finding, messages: [{ text }] }: Thread): string {
  switch (kind) {
    case 'replace':
      return text === '' ? impliedText(kind) : paragraphs('Replace with:', fenced(text));
    case 'insert':
      return paragraphs('Insert after this:', fenced(text));
    case 'delete':
      return paragraphs(impliedText(kind), text);
    case 'concern':
      return paragraphs('Concern:', text);
    case 'explain':
    case 'comment':
      return paragraphs(
        text.trim() ? text : impliedText(kind),
        finding?.suggestion && `Suggested: ${finding.suggestion}`,
      );
  }
}

/** The first message of a comment on a file, or on lines of the diff. */
export function remarkInDiff(thread: Thread, standing?: Standing): string {
  const [{ kind }, [remark]] = [thread, thread.messages];
  if (!standing) return signed(remark, asked(thread));
  const { passage, takesSuggestion } = standing;
  if (takesSuggestion && (kind === 'replace' || kind === 'delete')) {
    const [replacement, reason] = kind === 'replace' ? [remark.text, ''] : ['', remark.text];
    const lines = rewrittenLines(passage.lines, passage, replacement);
    return signed(remark, paragraphs(suggestionBlock(lines), reason));
  }
  const quote = passage.lines.text.slice(passage.start, passage.end);
  const isPartOfLine = quote.trim() !== linesAround(passage).text.trim();
  return paragraphs(isPartOfLine && quoteBlock(quote), signed(remark, asked(thread)));
}

/** The first message in a review's body, where it must say what it is on. */
export function remarkInBody(thread: Thread, where?: string, quote?: string): string {
  const place = where?.includes('`') ? inert(where) : where && `\`${oneLine(where)}\``;
  return paragraphs(place && `On ${place}:`, quoteBlock(quote), remarkInDiff(thread));
}

export function replyInDiff(reply: Message): string {
  return signed(reply, reply.text);
}

export function recalled(text: string): string {
  return truncated(oneLine(text), MOST_RECALLED);
}

/** GitHub has no replies to a review's body, so one recalls what it answers. */
export function replyInBody({ messages: [remark] }: Thread, reply: Message): string {
  const start = inert(recalled(remark.text));
  return paragraphs(start && `> ${start}`, replyInDiff(reply));
}
