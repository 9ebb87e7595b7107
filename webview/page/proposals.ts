import type { AnswerChange, AnswerEntry } from '../../src/core/answers';
import type { PageItem } from '../../src/core/pages/answers';
import { itemId } from '../../src/core/pages/item-id';
import { typedSchema, type From, type Typed } from '../sandbox/messages';

/*
 * How what a page hands over joins its answer. A proposal's entry takes the place of the fields that
 * it holds, and keeps them in `choices` to put back after a reload. Its `flag` says that the page has
 * cleared them since, so that the next proposal is another answer and does not mend this one.
 */

type Entries = AnswerChange['entries'];

export const isProposal = ({ source }: PageItem): boolean =>
  source === 'form' || source === 'submit' || source === 'copy';

export const idOf = ({ source, selector, serial }: Typed): string =>
  itemId(source, selector, serial);

const serialOf = ({ id }: PageItem): string => id.slice(id.lastIndexOf('\n') + 1);

export function entryOf({ text, about, was, number, note, choices, flag }: PageItem): AnswerEntry {
  return { text, about, was, number, note, choices, flag };
}

export function fieldsIn({ choices = [] }: PageItem): Typed[] {
  return choices.flatMap((json) => {
    try {
      return typedSchema.parse(JSON.parse(json));
    } catch {
      // An imported copy can hold anything.
      return [];
    }
  });
}

/** What to put back into a page that loads, the latest last. Words that it has listed are done with. */
export function typedIn(items: PageItem[]): Typed[] {
  const submitted = items.filter(({ flag }) => !flag).flatMap(fieldsIn);
  const typed = items.flatMap((item): Typed[] => {
    const { source, name: selector, about, text, was = '', note } = item;
    const isTyped = (source === 'field' || source === 'edit') && note === undefined;
    return isTyped ? [{ source, selector, serial: serialOf(item), about, text, was }] : [];
  });
  return [...submitted, ...typed];
}

/** `stamp` is new, and has no space. `round` makes the same answer news again in the next one. */
export function proposalEntries(
  items: PageItem[],
  { source, name, button, about, text, covers, coversForm, present }: From<'proposal'>,
  { stamp, round }: { stamp: string; round: number },
): Entries {
  const mended = items.findLast(
    (item) =>
      item.source === source &&
      item.name === name &&
      serialOf(item).replace(/^\S* ?/, '') === button &&
      !item.flag &&
      fieldsIn(item).every((field) => present.includes(idOf(field))),
  );
  const form = items.findLast((item) => item.source === 'form' && item.name === coversForm);
  const covered = new Set(covers.map(idOf));
  const listed = new Set(items.map(({ id }) => id));
  const leftOut = (mended ? fieldsIn(mended) : []).filter(
    (field) => !covered.has(idOf(field)) && !listed.has(idOf(field)) && field.text !== field.was,
  );
  const choices = covers.map((field) => JSON.stringify(field));
  return [
    ...items.flatMap((item): Entries =>
      covered.has(item.id) || item === form ? [[item.id, null]] : [],
    ),
    [
      mended?.id ?? itemId(source, name, `${stamp} ${button}`),
      { text, about, number: round, choices },
    ],
    ...leftOut.map((field): Entries[number] => [
      idOf(field),
      { text: field.text, was: field.was, about: field.about, number: round },
    ]),
  ];
}

/** A form is done with once one of its own fields is cleared. What a script hands over may come from any. */
export function clearedEntries(items: PageItem[], field: string): Entries {
  return items
    .filter((item) => isProposal(item) && !item.flag)
    .filter((item) => item.source !== 'form' || fieldsIn(item).some((own) => idOf(own) === field))
    .map((item) => [item.id, { ...entryOf(item), flag: true }]);
}
