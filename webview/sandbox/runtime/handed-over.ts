import { hasWords } from './acts';
import { isFreeText, type Field } from './field-values';
import type { Changed } from './fields';
import { labelOf, selectorOf } from './selectors';

/* What a form, a payload or a copied text holds. A field that it is not sure to hold is told apart. */

/** Shorter words can stand in a text by chance. */
const MIN_TELLING_LENGTH = 8;

function fieldsOf(form: HTMLFormElement): HTMLInputElement[] {
  // Not `form.elements`, which a field of that name would hide.
  return [...document.querySelectorAll<HTMLInputElement>('input, textarea, select')].filter(
    (field) => isSubmittedWith(form, field) && !/^(submit|button|reset|image)$/.test(field.type),
  );
}

function isSubmittedWith(form: HTMLFormElement, field: Field): boolean {
  return field.form === form && !field.matches(':disabled');
}

export function formHolds(form: HTMLFormElement, { element }: Changed): boolean {
  return isSubmittedWith(form, element as Field);
}

export function dataOf(form: HTMLFormElement, submitter: HTMLElement | null): unknown {
  const fields = fieldsOf(form);
  const named = (name: string): HTMLInputElement[] => fields.filter((field) => field.name === name);
  const values = new Map(fields.flatMap(({ name }) => (name ? [[name, [] as unknown[]]] : [])));
  const add = (name: string, value: unknown): void =>
    void values.set(name, [...(values.get(name) ?? []), value]);
  for (const [name, value] of new FormData(form, submitter)) {
    const isSecret = named(name).some(({ type }) => type === 'password');
    add(name, isSecret ? '(a password, left out)' : value instanceof File ? value.name : value);
  }
  // A browser leaves out a field that has no name, but the person has answered it all the same.
  for (const field of fields.filter(({ name, type }) => !name && type !== 'password'))
    add(
      field.id || labelOf(field) || selectorOf(field),
      /^(checkbox|radio)$/.test(field.type) ? field.checked : field.value,
    );
  return Object.fromEntries(
    [...values].map(([name, all]) => {
      const boxes = named(name).filter(({ type }) => type === 'checkbox').length;
      const isList = all.length > 1 || boxes > 1 || named(name).some(({ multiple }) => multiple);
      // A browser leaves out a box that is not ticked, too.
      return [name, isList ? all : (all[0] ?? (boxes > 0 ? false : null))];
    }),
  );
}

export function textHolds(whole: string, { text, element }: Changed): boolean {
  const words = text.trim();
  return (
    isFreeText(element as Field) && words.length >= MIN_TELLING_LENGTH && hasWords(whole, words)
  );
}

export function payloadHolds(payload: unknown, field: Changed): boolean {
  const { name, id, type, value } = field.element as Field;
  const plain = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');
  const names = [name, id, field.about ?? ''].filter(Boolean).map(plain);
  const isTicked = field.text === 'checked';
  const says = (given: unknown): boolean => {
    if (type !== 'checkbox') return [given].flat().join(', ') === field.text.trim();
    return Array.isArray(given) ? given.includes(value) === isTicked : given === isTicked;
  };
  const holds = (given: unknown, key: string): boolean => {
    if (names.includes(plain(key)) && says(given)) return true;
    if (typeof given === 'string') return textHolds(given, field);
    return (
      typeof given === 'object' &&
      given !== null &&
      Object.entries(given).some(([inner, each]) => holds(each, inner))
    );
  };
  return holds(payload, '');
}
