import { isRecord } from '../json';
import type { FieldProblem } from '../widgets/problems';
import { variablesIn } from './changes';
import type { Rig } from './model';

/* Mistakes that leave a rig valid, and yet not what its author meant. */

export const CONTROL_FIELDS =
  'id label type default unit min max step options on off property selector file group advanced help description each'.split(
    ' ',
  );

/** In `{ default: Inter, sans-serif }` the comma ends the value, and the rest is a field with none. */
export function splitValues(controls: unknown): FieldProblem[] {
  return (Array.isArray(controls) ? controls : []).flatMap((control: unknown, index) => {
    const [stray] =
      Object.entries(isRecord(control) ? control : {}).find(
        ([name, value]) => value === null && !CONTROL_FIELDS.includes(name),
      ) ?? [];
    const message = `controls[${index}] has a stray "${stray}". Put a value that has a comma in quotes.`;
    return stray === undefined ? [] : [{ path: ['controls', index], message }];
  });
}

/** From 0: the line of unquoted markup whose end YAML takes for a comment. */
export function lineCutByComment(body: string): number {
  return body
    .split('\n')
    .findIndex((line) => /^\s*(- )?(html|css): +[^\s|>'"][^#]*\s#\S/.test(line));
}

export function previewSlips({
  controls,
  html,
  css,
  script,
}: Pick<Rig, 'controls' | 'html' | 'css' | 'script'>): [field: string, message: string][] {
  const all = [html, css, script].join('\n');
  const declared = new Set(all.match(/(?<=(?<![\p{L}\p{M}\p{N}_-])--)[\p{L}\p{M}\p{N}_-]+(?=:)/gu));
  const unused = controls.find(({ id }) => !all.includes(id));
  return Object.entries({ html, css }).flatMap(([field, text]): [string, string][] => {
    const braced = controls.find(({ id }) => text.includes(`{{${id}}}`));
    if (braced)
      return [
        [
          field,
          `has {{${braced.id}}}. Use var(--${braced.id}) in CSS, or data-bind="${braced.id}" for text`,
        ],
      ];
    const suffixed = controls.find(({ id }) =>
      text
        .split(`var(--${id})`)
        .slice(1)
        .some((after) => /^(px|r?em|m?s|%)(?!\w)/.test(after)),
    );
    if (suffixed)
      return [
        [
          field,
          `has a unit after var(--${suffixed.id}), which CSS ignores. Give the control its unit instead`,
        ],
      ];
    const sorted = (name: string): string => name.split('').sort().join('');
    const letters = unused && sorted(unused.id);
    const misspelt =
      unused && variablesIn(text).find((name) => sorted(name) === letters && !declared.has(name));
    return misspelt ? [[field, `has var(--${misspelt}), and the control is "${unused.id}"`]] : [];
  });
}
