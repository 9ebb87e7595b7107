import { tidied } from '../../core/pull-requests/fences';
import { hashOf } from '../../store/blobs';

/*
 * Each text that Signoff posts ends in a mark, which the web page does not show. By it the next run
 * knows the text for its own, even if this one died before it heard that the post was made.
 */

const MARK = /^<!-- signoff:([0-9a-z]+):([\w.-]+):([0-9a-f]{12}):([0-9a-f]{12}) -->[ \t]*$/gm;

/** The keys of texts that are no thread's: a body that only GitHub asks for, the person's own, and a checklist's. */
export const FILLER_KEY = 'filler';
export const MESSAGE_KEY = 'message';
export const RESULTS_KEY = 'checklist';

export interface Section {
  review: string;
  /** One of the above, or a `messageKey`. */
  key: string;
  /** Digests of the message, and of the text that was posted for it. */
  here: string;
  there: string;
  text: string;
}

export function digest(text: string): string {
  return hashOf(text).slice(0, 12);
}

/** `source` is the message that the text was made from. */
export function section(review: string, key: string, words: string, source = words): Section {
  // A mark in the text itself would be read as the end of it.
  const text = tidied(words.replace(MARK, '$&\u200b'));
  return { review, key, here: digest(source), there: digest(text), text };
}

export function bodyOf(sections: readonly Section[]): string {
  return sections
    .map(({ review, key, here, there, text }) => {
      return `${text}\n\n<!-- signoff:${review}:${key}:${here}:${there} -->`;
    })
    .join('\n\n');
}

/** Their texts are as they stand now. What someone wrote below the last mark belongs to the last. */
export function sectionsIn(body: string): Section[] {
  const marks = [...body.matchAll(MARK)];
  let start = 0;
  return marks.map((mark, index) => {
    const [whole, review = '', key = '', here = '', there = ''] = mark;
    const parts = [body.slice(start, mark.index)];
    start = mark.index + whole.length;
    if (index === marks.length - 1) parts.push(body.slice(start));
    return { review, key, here, there, text: parts.map(tidied).filter(Boolean).join('\n\n') };
  });
}

export function withoutMarks(body: string): string {
  const sections = sectionsIn(body);
  return sections.length > 0 ? sections.map(({ text }) => text).join('\n\n') : tidied(body);
}
