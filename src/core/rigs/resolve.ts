import { escapeHtml } from '../export/html';
import { isRecord } from '../json';
import { readBody } from '../widgets/body';
import { shown } from '../widgets/fields';
import { withNames } from '../widgets/names';
import { check, type FieldProblem } from '../widgets/problems';
import { Filler, lookUp } from './filler';
import { MOST_CONTROLS } from './model';
import { CONTROL_FIELDS, splitValues } from './slips';
import { BUILT_IN_TEMPLATES } from './templates';
import type { FindTemplate, Template } from './templates/template';

type Fields = Record<string, unknown>;

/** Beside these, whatever stands with a template is its data. */
const RIG_FIELDS =
  'title subtitle block_id prompt_intro intro template js style data file selector line occurrence occurrences controls presets outputs html css script preview height replay variants layout screens'.split(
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
  const own = withNames(body, RIG_FIELDS);
  const loose = Object.entries(own).filter(([name]) => !RIG_FIELDS.includes(name));
  return { ...(loose.length > 0 && { data: Object.fromEntries(loose) }), ...own, template };
}

/** The other ways in which people write the same thing, in the one that the schema knows. */
function regular(body: Fields): Fields {
  const { preview, js, style, ...given } = withNames(body, RIG_FIELDS);
  const fields: Fields = {
    ...(isRecord(preview) ? withNames(preview, RIG_FIELDS) : preview ? { html: preview } : {}),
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
  const { name, label, values, ...loose } = withNames(preset, ['name', 'values']);
  return { name: name ?? label, values: values ?? loose };
}

function ungrouped(control: unknown): unknown[] {
  if (!isRecord(control)) return [control];
  const { controls, value, name, ...rest } = withNames(control, [
    ...CONTROL_FIELDS,
    'controls',
    'value',
    'name',
  ]);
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

/** One more than a rig may have, which is enough for its schema to refuse them. */
const ENOUGH = MOST_CONTROLS + 1;

function controlsFor(controls: unknown, data: unknown, filler: Filler): unknown {
  if (!Array.isArray(controls)) return controls;
  const made: unknown[] = [];
  for (const control of controls as unknown[]) {
    if (made.length >= ENOUGH) break;
    if (!isRecord(control) || typeof control.each !== 'string') {
      made.push(filler.filled(control, data));
      continue;
    }
    const items = lookUp(data, control.each);
    for (const [index, item] of (Array.isArray(items) ? (items as unknown[]) : [])
      .slice(0, ENOUGH)
      .entries()) {
      const own = isRecord(item) ? item : { label: item };
      made.push(
        filler.filled(filler.filled(control, { id: index + 1, label: own.id, ...own }), data),
      );
    }
  }
  return made;
}

/** A rig's control changes the template's of the same id, and any other is added. */
function overlaid(base: unknown, own: unknown): unknown {
  if (!Array.isArray(base) || !Array.isArray(own)) return own ?? base;
  const idOf = (control: unknown): unknown => (isRecord(control) ? control.id : undefined);
  const [baseIds, changes] = [
    new Set(base.map(idOf)),
    new Map(own.toReversed().map((control: unknown) => [idOf(control), control])),
  ];
  const added = own.filter((control) => !baseIds.has(idOf(control)));
  const merged = base.map((control: Fields) => ({
    ...control,
    ...(changes.get(idOf(control)) as Fields | undefined),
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
    data: body,
    problems: [problem],
  } = readBody(template.text);
  if (problem) return `${template.file}:${problem.line + 1}: ${problem.message}`;
  if (!isRecord(body)) return `${template.file} must be a set of fields, as a rig is.`;
  const data = withNames(body, RIG_FIELDS);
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
  given: unknown,
  findOwn?: FindTemplate,
): { data: unknown; problems: FieldProblem[] } {
  if (!isRecord(given)) return { data: given, problems: [] };
  const body = withNames(given, RIG_FIELDS);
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
  const filler = new Filler();
  const controls = overlaid(
    controlsFor(base?.fields.controls, data, filler),
    controlsFor(own.controls, data, filler),
  );
  const fields = over(base?.fields ?? {}, own, controls);
  if (typeof fields.html === 'string')
    fields.html = filler.filledText(fields.html, data, escapeHtml);
  const isGenerated =
    own.presets === undefined ||
    (Array.isArray(own.controls) && own.controls.some((control) => lookUp(control, 'each')));
  if (isGenerated) fields.presets = presetsFor(filler.filled(fields.presets, data), controls);
  if (filler.isFull) {
    const message =
      'data fills its {{places}} with more than 10 MB, which is the document limit. Use less.';
    return { data: body, problems: [{ path: ['data'], message }] };
  }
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
