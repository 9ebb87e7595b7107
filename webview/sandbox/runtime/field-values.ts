/* Reading and writing any kind of field as text. */

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export const isField = (node: unknown): node is Field =>
  node instanceof Element && node.matches('input, textarea, select');
const isTicked = (field: Field): field is HTMLInputElement =>
  field.type === 'checkbox' || field.type === 'radio';

export const isFreeText = ({ type }: Field): boolean =>
  !/^(checkbox|radio|range|color|select)/.test(type);

/** Radio buttons of one name are one field, which goes by the first of them. */
export function groupOf(field: Field): Field[] {
  if (field.type !== 'radio' || !field.name) return [field];
  return [...document.getElementsByName(field.name)]
    .filter(isField)
    .filter(({ form }) => form === field.form);
}

export function read(field: Field, as: 'now' | 'written' = 'now'): string {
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

export function write(field: Field, text: string): void {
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

export function editorOf(node: unknown): HTMLElement | undefined {
  let editor = node instanceof HTMLElement && node.isContentEditable ? node : undefined;
  while (editor?.parentElement?.isContentEditable) editor = editor.parentElement;
  return editor;
}

export function textOf(subject: HTMLElement): string {
  return isField(subject) ? read(subject) : subject.innerText.replace(/\u00a0/g, ' ').trim();
}
