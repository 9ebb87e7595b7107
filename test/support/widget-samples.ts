import { parse } from 'yaml';
import { BUILT_IN_TEMPLATES } from '../../src/core/rigs/templates';
import { readWidgets } from '../../src/core/widgets/read';
import { WIDGETS } from '../../src/core/widgets/registry';

/** With a fence that is longer than any in a test's text. */
export const blockOf = (name, body) =>
  `~~~~~~~~signoff:${name}\n${typeof body === 'string' ? body : JSON.stringify(body)}\n~~~~~~~~\n`;

export const readBlock = (name, body) => readWidgets(blockOf(name, body))[0];

/** The name and the data of each widget's example, and of a rig on each template that takes data. */
export const SAMPLES = [
  ...WIDGETS.filter(({ read }) => !read).map(({ name, example }) => [name, parse(example)]),
  ...BUILT_IN_TEMPLATES.filter(({ data }) => data).map(({ name, text }) => [
    'rig',
    { template: name, data: parse(text).data },
  ]),
];

/** The path of every value in some data, at any depth. */
export function pathsIn(value, path = []) {
  const fields = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return fields.flatMap((name) => [[...path, name], ...pathsIn(value[name], [...path, name])]);
}

export const valueAt = (data, path) => path.reduce((parent, name) => parent?.[name], data);

export function withValueAt(data, [name, ...rest], value) {
  if (name === undefined) return value;
  if (Array.isArray(data))
    return data.map((item, at) => (String(at) === name ? withValueAt(item, rest, value) : item));
  return { ...data, [name]: withValueAt(data?.[name], rest, value) };
}

/** An answer that has `entry` under every id that the widget asks for. */
export function answerToAll(widget, spec, entry) {
  const ids = new Set();
  const asking = Object.assign(new Map([['other', {}]]), {
    get: (id) => void ids.add(id),
    has: (id) => Boolean(ids.add(id)),
  });
  widget.feedback?.(spec, asking);
  return new Map([...ids].map((id, index) => [id, entry(id, index)]));
}
