import { findFrontMatter } from '../markdown/front-matter';
import { splitLines, type LineEdit } from '../text/line-edits';

export const STATUSES = ['new', 'reviewed', 'active', 'done'] as const;
export type Status = (typeof STATUSES)[number];

/** What planc keeps in a plan's front matter. */
export interface Marks {
  status: Status;
  /** Lower-cased and sorted. */
  labels: string[];
}

/** A top-level key, with the lines that continue its value. */
interface Field {
  key: string;
  at: number;
  length: number;
  values: string[];
  /** A YAML comment at the end of its line, with the spaces before it. */
  remark: string;
}

/** Only at the left edge: Cursor's plans nest a `status` in each of their to-dos. */
const OWN_KEY = /^(status|labels|project)[ \t]*:(.*)$/;
const CONTINUATION = /^(?:[ \t]+[^\s#]|-[ \t]|\])/;
const NEEDS_QUOTES = /^[-?:[\]{}#&*!|>'"%@`]|:(?: |$)| #/;

/** How many lines the front matter takes, its two rules included. 0 if there is none. */
export function frontMatterLength(lines: readonly string[]): number {
  if (!/^---[ \t]*$/.test(lines[0] ?? '')) return 0;
  const closing = lines.findIndex((line, at) => at > 0 && /^(?:---|\.\.\.)[ \t]*$/.test(line));
  if (closing < 0) return 0;
  const content = lines.slice(1, closing);
  const isFrontMatter =
    content.every((line) => !line.trim()) ||
    content.some((line) => OWN_KEY.test(line)) ||
    findFrontMatter(lines.slice(0, closing + 1).join('\n')) !== undefined;
  return isFrontMatter ? closing + 1 : 0;
}

export function readMarks(text: string): Marks {
  return marksIn(text.startsWith('---') ? ownFields(splitLines(text)) : []);
}

/** A status that is none of planc's, such as `proposed`. It reads as new. */
export function ownStatus(text: string): string | undefined {
  const fields = ownFields(splitLines(text));
  const written = valueOf(fields, 'status');
  const isOwn = marksIn(fields).status === 'new' && !/^(new)?$/i.test(written);
  return isOwn ? written : undefined;
}

/** The labels in a comma-separated list. */
export function parseLabels(list: string): string[] {
  const labels = list.split(',').map((label) => label.trim().toLowerCase());
  return [...new Set(labels.filter(Boolean))].sort();
}

/** Whether planc and a YAML parser would both read the label as it is written. */
export function isPlainLabel(label: string): boolean {
  return /^[\p{L}\p{N}_][\p{L}\p{N}\p{M} _./+-]*$/u.test(label);
}

/** The edits that give a text these marks. They touch only the keys whose meaning changes. */
export function editsForMarks(text: string, wanted: Marks): LineEdit[] {
  const lines = splitLines(text);
  const fields = ownFields(lines);
  const values = changedValues(fields, wanted);
  if (values.size === 0) return [];

  const length = frontMatterLength(lines);
  const status = fields.findLast(({ key }) => key === 'status');
  const edits = [...values].flatMap(([key, value]): LineEdit[] => {
    const present = fields.filter((field) => field.key === key);
    if (present.length === 0) {
      const afterStatus = key === 'labels' && status ? status.at + status.length : undefined;
      const at = afterStatus ?? firstKeyAt(lines, length);
      return value ? [{ at, remove: 0, insert: [`${key}: ${value}`] }] : [];
    }
    return present.map((field) => ({
      at: field.at,
      remove: field.length,
      insert: value && field === present.at(-1) ? [`${key}: ${value}${field.remark}`] : [],
    }));
  });
  const inserted = edits.flatMap(({ insert }) => insert);
  if (length === 0) return [{ at: 0, remove: 0, insert: ['---', ...inserted, '---'] }];
  const removed = edits.reduce((sum, { remove }) => sum + remove, 0);
  const isEmptied = inserted.length === 0 && removed === length - 2;
  return isEmptied ? [{ at: 0, remove: length, insert: [] }] : edits;
}

/** The edits that take out a one-line status, whatever it says, and the labels. */
export function editsWithoutMarks(text: string): LineEdit[] {
  const lines = splitLines(text);
  const length = frontMatterLength(lines);
  const marks = ownFields(lines).filter(
    (field) => field.key === 'labels' || (field.key === 'status' && field.length === 1),
  );
  const removed = marks.reduce((sum, field) => sum + field.length, 0);
  if (length > 0 && removed === length - 2) return [{ at: 0, remove: length, insert: [] }];
  return marks.map((field) => ({ at: field.at, remove: field.length, insert: [] }));
}

/** Just inside the opening rule, unless the first line is indented and would continue our value. */
function firstKeyAt(lines: readonly string[], length: number): number {
  return CONTINUATION.test(lines[1] ?? '') ? length - 1 : 1;
}

/** The new value of each key that has to change, in planc's order. '' removes a key. */
function changedValues(fields: Field[], wanted: Marks): Map<string, string> {
  const now = marksIn(fields);
  const values = new Map<string, string>();
  if (wanted.status !== now.status)
    values.set('status', wanted.status === 'new' ? '' : wanted.status);
  const list = parseLabels(wanted.labels.join()).join(', ');
  if (list === now.labels.join(', ')) return values;
  values.set('labels', NEEDS_QUOTES.test(list) ? `'${list.replaceAll("'", "''")}'` : list);
  // `project` is left alone, unless it is itself the label that is taken off.
  if (!list && labelsOf(fields, 'labels').length === 0) values.set('project', '');
  return values;
}

function ownFields(lines: readonly string[]): Field[] {
  const block = lines.slice(0, frontMatterLength(lines));
  return block.flatMap((line, at): Field[] => {
    const [, key, rest = ''] = OWN_KEY.exec(line) ?? [];
    if (key === undefined) return [];
    let length = 1;
    while (CONTINUATION.test(block[at + length] ?? '')) length++;
    const remark = /^\s*["']/.test(rest) ? '' : (/(?<![ \t])[ \t]+#.*$/.exec(rest)?.[0] ?? '');
    const items = block.slice(at + 1, at + length).map((item) => item.replace(/^\s*- /, ''));
    const values = [rest.slice(0, rest.length - remark.length), ...items];
    return [{ key, at, length, values, remark }];
  });
}

function marksIn(fields: Field[]): Marks {
  const written = valueOf(fields, 'status').toLowerCase();
  const status = written === 'pending' ? 'reviewed' : STATUSES.find((known) => known === written);
  const labels = labelsOf(fields, 'labels');
  return {
    status: status ?? 'new',
    labels: labels.length > 0 ? labels : labelsOf(fields, 'project'),
  };
}

/** Besides planc's one string, this reads the two ways to write a list in YAML. */
function labelsOf(fields: Field[], key: string): string[] {
  const value = valueOf(fields, key);
  const bracketed = /^\[(.*)\]$/.exec(value)?.[1];
  return parseLabels(bracketed?.split(',').map(unquoted).join() ?? value);
}

function valueOf(fields: Field[], key: string): string {
  const values = fields.findLast((field) => field.key === key)?.values ?? [];
  return values.map(unquoted).filter(Boolean).join();
}

function unquoted(value: string): string {
  const [, double, single] = /^(?:"(.*)"|'(.*)')$/.exec(value.trim()) ?? [];
  return double ?? single?.replaceAll("''", "'") ?? value.trim();
}
