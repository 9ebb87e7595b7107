import type { Typed } from '../messages';
import { capture, send } from './channel';
import { labelOf, query, selectorOf } from './selectors';

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

/** The fields that the person has changed and no proposal has held, by selector. */
export type ChangedFields = Map<string, Field>;

const isField = (node: unknown): node is Field =>
  node instanceof Element && node.matches('input, textarea, select');
const isTicked = (field: Field): field is HTMLInputElement =>
  field.type === 'checkbox' || field.type === 'radio';

export const isFreeText = ({ type }: Field): boolean =>
  !/^(checkbox|radio|range|color|select)/.test(type);

/** Radio buttons of one name are one field, which goes by the first of them. */
function groupOf(field: Field): Field[] {
  if (field.type !== 'radio' || !field.name) return [field];
  return [...document.getElementsByName(field.name)]
    .filter(isField)
    .filter(({ form }) => form === field.form);
}

function read(field: Field, as: 'now' | 'written' = 'now'): string {
  const isNow = as === 'now';
  if (field instanceof HTMLSelectElement) {
    const chosen = [...field.options].filter((option) =>
      isNow ? option.selected : option.defaultSelected,
    );
    return (chosen.length > 0 || field.multiple ? chosen : [...field.options].slice(0, 1))
      .map(({ value }) => value)
      .join(', ');
  }
  if (!isTicked(field)) return isNow ? field.value : field.defaultValue;
  const ticked = (groupOf(field) as HTMLInputElement[]).find((each) =>
    isNow ? each.checked : each.defaultChecked,
  );
  return field.type === 'radio' ? (ticked?.value ?? '') : ticked ? 'checked' : 'unchecked';
}

function write(field: Field, text: string): void {
  let changed = field;
  if (field instanceof HTMLSelectElement && field.multiple) {
    for (const option of field.options) option.selected = text.split(', ').includes(option.value);
  } else if (isTicked(field)) {
    changed = groupOf(field).find(({ value }) => value === text) ?? field;
    (changed as HTMLInputElement).checked = text === 'checked' || changed.value === text;
  } else if (field.type !== 'file') {
    // Past any setter of a framework's, which would otherwise not see the change.
    Reflect.set(Object.getPrototypeOf(field) as object, 'value', text, field);
  }
  for (const type of ['input', 'change']) changed.dispatchEvent(new Event(type, { bubbles: true }));
}

function editorOf(node: unknown): HTMLElement | undefined {
  let editor = node instanceof HTMLElement && node.isContentEditable ? node : undefined;
  while (editor?.parentElement?.isContentEditable) editor = editor.parentElement;
  return editor;
}

/** Tells the app of each change, and first puts back what was typed before the page was loaded again. */
export function trackFields(typed: Typed[]): ChangedFields {
  const changed: ChangedFields = new Map();
  const [before, selectors] = [new WeakMap<Element, string>(), new WeakMap<Element, string>()];
  const subjectOf = ({ target }: Event): Field | HTMLElement | undefined =>
    isField(target) ? groupOf(target)[0] : editorOf(target);
  const textOf = (subject: HTMLElement): string =>
    isField(subject) ? read(subject) : subject.innerText.replace(/\u00a0/g, ' ').trim();
  const remember = (event: Event): void => {
    const subject = subjectOf(event);
    if (subject && !before.has(subject)) before.set(subject, textOf(subject));
  };
  for (const type of ['focusin', 'pointerdown', 'beforeinput'] as const) capture(type, remember);

  let isRestoring = false;
  capture('input', (event) => {
    const subject = subjectOf(event);
    if (!subject || isRestoring) return;
    const selector = selectors.get(subject) ?? selectorOf(subject);
    selectors.set(subject, selector);
    if (!isField(subject))
      return send({
        type: 'typed',
        source: 'edit',
        selector,
        change: { text: textOf(subject), was: before.get(subject) ?? '' },
      });
    changed.set(selector, subject);
    const change =
      subject.type === 'password'
        ? undefined
        : { text: read(subject), was: before.get(subject) ?? read(subject, 'written') };
    send({ type: 'typed', source: 'field', selector, about: labelOf(subject), change });
  });

  addEventListener('load', () => {
    isRestoring = true;
    for (const { source, selector, text, was } of typed) {
      const subject = query(selector);
      const isSame =
        source === 'field'
          ? isField(subject)
          : editorOf(subject) === subject && subject && [was, text].includes(textOf(subject));
      if (!subject || !isSame) continue;
      before.set(subject, was);
      if (isField(subject)) changed.set(selector, subject);
      if (textOf(subject) === text) continue;
      if (isField(subject)) write(subject, text);
      else subject.innerText = text;
    }
    isRestoring = false;
  });
  return changed;
}
