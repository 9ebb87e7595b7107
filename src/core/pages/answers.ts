import { unsentEntries, type AnswerEntry, type AnswerState } from '../answers';
import { fenced, type PacketAnswer } from '../packet';
import { oneLine } from '../text/words';
import { joined, quoted } from '../widgets/words';
import { SOURCES, type Source } from './item-id';

/** One entry of a page's answer. */
export interface PageItem extends AnswerEntry {
  id: string;
  source: Source;
  /** A selector or, for `submit`, the payload's kind. */
  name: string;
  text: string;
}

export const pageKey = (file: string): string => `page\n${file}`;

export function itemsOf(entries: Iterable<readonly [string, AnswerEntry]>): PageItem[] {
  return [...entries].flatMap(([id, entry]) => {
    const source = SOURCES.find((known) => id.startsWith(`${known} `));
    return source
      ? [
          {
            ...entry,
            id,
            source,
            name: id.slice(source.length + 1).replace(/\n.*$/, ''),
            text: entry.text ?? '',
          },
        ]
      : [];
  });
}

/** What the agent is told of each item. */
export function pagePoints(entries: Iterable<readonly [string, AnswerEntry]>): string[] {
  const items = itemsOf(entries);
  // A script may have handed a field over under a name that Signoff could not match.
  const mayBeHeld = items.some(({ source }) => source === 'submit' || source === 'copy');
  return items.map((item) => pointOf(item, mayBeHeld));
}

function pointOf(item: PageItem, mayBeHeld: boolean): string {
  const { source, name, text, about, was = '', note } = item;
  const place = joined(' ', about && `"${oneLine(about)}"`, name && `(${oneLine(name)})`);
  switch (source) {
    case 'form':
      return `I submitted the form ${place} with:\n${fenced(text, 'json')}`;
    case 'submit':
      return `I submitted this from the page:\n${fenced(text, 'json')}`;
    case 'copy':
      return `${joined(' ', 'I took this from the page', place && `with its button ${place}`)}:\n${fenced(text)}`;
    case 'field':
      return note === undefined
        ? `I set the field ${place} to ${quoted(text)} (was ${quoted(was)})${mayBeHeld ? '' : ', and did not submit it'}.`
        : joined(
            '\n',
            `In the field ${place} I entered: ${quoted(text)}`.trimEnd(),
            note !== text && `The page then showed: ${quoted(note)}`.trimEnd(),
          );
    case 'edit':
      return `I rewrote the text in ${oneLine(name)}.\nBefore:\n${fenced(was)}\nAfter:\n${fenced(text)}`;
    case 'kept':
      return `I kept ${oneLine(was)}: it is now ${oneLine(text)}.${about ? ` The earlier one is archived as ${oneLine(about)}.` : ''}`;
  }
}

/** What is new in a page's answer. What an earlier packet held is done with, and is not taken back. */
export function pagePacketAnswer(path: string, answer: AnswerState): PacketAnswer[] {
  const points = pagePoints(unsentEntries(answer));
  return points.length > 0 ? [{ title: 'On the page', path, points }] : [];
}

/** For programs. These fields are a part of the public contract. */
export function itemJson({ source, name, text, about, was, note }: PageItem): object {
  const selector = name || undefined;
  switch (source) {
    case 'form':
      return { source, selector, data: parsed(text) };
    case 'submit':
      return { source, data: parsed(text) };
    case 'copy':
      return { source, selector, label: about, text };
    case 'field':
    case 'edit':
      return { source, selector, label: about, before: was, after: text, shown: note };
    case 'kept':
      return { source, from: was, to: text, archived: about };
  }
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return json;
  }
}
