import { escapeHtml } from '../export/html';
import { isRecord } from '../json';
import { readBody } from '../widgets/body';
import { shown } from '../widgets/fields';
import { check, type FieldProblem } from '../widgets/problems';
import { splitValues } from './slips';
import { BUILT_IN_TEMPLATES } from './templates';
import type { FindTemplate, Template } from './templates/template';

type Fields = Record<string, unknown>;

const PLACEHOLDER = /\{\{\s*([\w.-]+)\s*\}\}/g;
/** Beside these, whatever stands with a template is its data. */
const RIG_FIELDS =
  'title subtitle block_id prompt_intro intro template js style data file selector line controls presets outputs html css script preview height replay variants layout screens'.split(
    ' ',
  );

export function templateNamed(name: string, findOwn?: FindTemplate): Template | undefined {
  const plain = name
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
  return findOwn?.(plain) ?? BUILT_IN_TEMPLATES.find((template) => template.name === plain);
}

/** A body as a rig's that starts from a template. */
export function asRigOn(template: string, body: unknown): unknown {
  if (!isRecord(body)) return { template, data: body };
  const entries = Object.entries(body);
  const loose = entries.filter(([name]) => !RIG_FIELDS.includes(name));
  return { ...(loose.length > 0 && { data: Object.fromEntries(loose) }), ...body, template };
}

/** The other ways in which people write the same thing, in the one that the schema knows. */
function regular({ preview, js, style, ...given }: Fields): Fields {
  const fields: Fields = {
    ...(isRecord(preview) ? preview : preview ? { html: preview } : {}),
    ...(js !== undefined && { script: js }),
    ...(style !== undefined && { css: style }),
    ...given,
  };
  const { controls, presets } = fields;
  const listed = isRecord(controls)
    ? Object.entries(controls).map(([id, control]) =>
        isRecord(control) ? { id, ...control } : { id, default: control },
      )
    : controls;
  if (Array.isArray(listed)) fields.controls = listed.flatMap(ungrouped);
  if (isRecord(presets))
    fields.presets = Object.entries(presets).map(([name, values]) => ({ name, values }));
  else if (Array.isArray(presets)) fields.presets = presets.map(withValues);
  return fields;
}

function withValues(preset: unknown): unknown {
  if (!isRecord(preset)) return preset;
  const { name, label, values, ...loose } = preset;
  return { name: name ?? label, values: values ?? loose };
}

function ungrouped(control: unknown): unknown[] {
  if (!isRecord(control)) return [control];
  const { controls, value, name, ...rest } = control;
  if (!Array.isArray(controls))
    return [
      {
        ...(name !== undefined && { id: name }),
        ...(value !== undefined && { default: value }),
        ...rest,
      },
    ];
  const shared = { group: rest.group ?? rest.label ?? name, advanced: rest.advanced };
  return controls
    .flatMap(ungrouped)
    .map((each) => (isRecord(each) ? { ...shared, ...each } : each));
}

function lookUp(data: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>(
      (parent, name) =>
        typeof parent === 'object' && parent !== null && Object.hasOwn(parent, name)
          ? (parent as Fields)[name]
          : undefined,
      data,
    );
}

/** Puts data in place of `{{name}}`. Text that is only that becomes the data itself, such as a list. */
function filled(value: unknown, data: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => filled(item, data));
  if (isRecord(value))
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => [name, filled(field, data)]),
    );
  if (typeof value !== 'string') return value;
  const whole = /^\{\{\s*([\w.-]+)\s*\}\}$/.exec(value)?.[1];
  return (whole === undefined ? undefined : lookUp(data, whole)) ?? filledText(value, data, String);
}

function filledText(text: string, data: unknown, escape: (text: string) => string): string {
  return text.replace(PLACEHOLDER, (written, path: string) => {
    const found = lookUp(data, path);
    return found === undefined ? written : escape(shown(found));
  });
}

function controlsFor(controls: unknown, data: unknown): unknown {
  if (!Array.isArray(controls)) return controls;
  return controls.flatMap((control: unknown) => {
    if (!isRecord(control) || typeof control.each !== 'string') return [filled(control, data)];
    const items = lookUp(data, control.each);
    return (Array.isArray(items) ? items : []).map((item: unknown, index) => {
      const own = isRecord(item) ? item : { label: item };
      return filled(filled(control, { id: index + 1, label: own.id, ...own }), data);
    });
  });
}

/** A rig's control changes the template's of the same id, and any other is added. */
function overlaid(base: unknown, own: unknown): unknown {
  if (!Array.isArray(base) || !Array.isArray(own)) return own ?? base;
  const idOf = (control: unknown): unknown => (isRecord(control) ? control.id : undefined);
  const added = own.filter((control) => !base.some((other) => idOf(other) === idOf(control)));
  const merged = base.map((control: Fields) => ({
    ...control,
    ...(own.find((other) => idOf(other) === idOf(control)) as Fields | undefined),
  }));
  return [...merged, ...(added as unknown[])];
}

function readTemplate(
  name: string,
  findOwn?: FindTemplate,
): { fields: Fields; template: Template } | string {
  const template = templateNamed(name, findOwn);
  if (!template) return `There is no template "${name}". Run \`signoff schema rig\` for the list.`;
  if (template.problem) return `The template "${name}" cannot be read. ${template.problem}`;
  const {
    data,
    problems: [problem],
  } = readBody(template.text);
  if (problem) return `${template.file}:${problem.line + 1}: ${problem.message}`;
  if (!isRecord(data)) return `${template.file} must be a set of fields, as a rig is.`;
  if (data.template === undefined) return { fields: regular(data), template };
  // One step and no more, so that templates cannot go round in a circle.
  const base = template.file === undefined ? undefined : readTemplate(shown(data.template));
  return typeof base === 'object'
    ? {
        fields: over(base.fields, regular(data)),
        template: { ...template, data: base.template.data },
      }
    : `${template.file} starts from "${shown(data.template)}", which is not a built-in template.`;
}

function over(base: Fields, own: Fields, controls = overlaid(base.controls, own.controls)): Fields {
  // What a template is for is no subtitle of a rig that uses it.
  const subtitle = own.subtitle ?? (own.title === undefined ? base.subtitle : undefined);
  return {
    ...base,
    ...own,
    subtitle,
    controls,
    css: [base.css, own.css].map(shown).join('\n').trim(),
  };
}

/** A rig's body with its template and its data worked in, ready for the schema. */
export function resolveRig(
  body: unknown,
  findOwn?: FindTemplate,
): { data: unknown; problems: FieldProblem[] } {
  if (!isRecord(body)) return { data: body, problems: [] };
  const own = regular(
    typeof body.template === 'string' ? (asRigOn(body.template, body) as Fields) : body,
  );
  const slips = splitValues(own.controls);
  if (slips.length > 0) return { data: body, problems: slips };
  const base =
    own.template === undefined || own.template === null
      ? undefined
      : readTemplate(shown(own.template), findOwn);
  if (typeof base === 'string')
    return { data: body, problems: [{ path: ['template'], message: base }] };

  let data = own.data ?? base?.fields.data;
  if (base?.template.data) {
    const { spec, problems } = check(base.template.data, data, 'It');
    const inData = problems?.map(({ path, message }) => ({
      path: ['data', ...path],
      message: path.length > 0 ? `data.${message}` : `data${message.slice(2)}`,
    }));
    if (inData) return { data: body, problems: inData };
    data = spec;
  }
  const controls = overlaid(
    controlsFor(base?.fields.controls, data),
    controlsFor(own.controls, data),
  );
  const fields = over(base?.fields ?? {}, own, controls);
  if (typeof fields.html === 'string') fields.html = filledText(fields.html, data, escapeHtml);
  const isGenerated =
    own.presets === undefined ||
    (Array.isArray(own.controls) && own.controls.some((control) => lookUp(control, 'each')));
  if (isGenerated) fields.presets = presetsFor(filled(fields.presets, data), controls);
  return { data: { ...fields, data }, problems: [] };
}

/** A template's presets may name controls that other data does not give, or several at once: `layer-*`. */
function presetsFor(presets: unknown, controls: unknown): unknown {
  if (!Array.isArray(presets) || !Array.isArray(controls)) return presets;
  const ids = controls.map((control: unknown) => shown(lookUp(control, 'id')));
  const matches = (name: string): string[] =>
    ids.filter((id) => (name.endsWith('*') ? id.startsWith(name.slice(0, -1)) : id === name));
  return presets.map((preset: unknown) => {
    if (!isRecord(preset) || !isRecord(preset.values)) return preset;
    const values = Object.entries(preset.values).flatMap(([name, value]) =>
      matches(name).map((id) => [id, value] as const),
    );
    return { ...preset, values: Object.fromEntries(values) };
  });
}
