import { stringify } from 'yaml';
import { MAX_ACROSS } from '../limits';
import { parseMarkdown } from '../markdown/parse';
import { plainText, type Element, type Node } from '../markdown/tree';
import { fenced } from '../packet';
import { Lines, type LineRange } from '../text/lines';
import type { Span } from '../text/span';
import { countOf, oneLine } from '../text/words';

export interface Suggestion extends LineRange {
  widget: string;
  reason: string;
  /** A fence with the same content, ready to put in its place. */
  block: string;
}

interface Found extends Span {
  widget: string;
  reason: string;
  data: object;
}

/** A heading, and what stands under it up to the next one. */
interface Section {
  title: string;
  level: number;
  heading?: Node;
  blocks: Node[];
}

const LEAST_TABLE_ROWS = 8;
const OPTION = /^(?:option|approach|alternative|方案|案)\s*[A-D1-4一二三四](?![a-z\d])/i;
const BOARD_COLUMN =
  /^\W*(?:backlog|to ?do|next|now|later|doing|in progress|in review|blocked|done)\W*$/i;
const STATUS_SECTIONS: [string, RegExp][] = [
  ['shipped', /^\W*(?:shipped|completed)\b/i],
  ['in_progress', /^\W*in progress\b/i],
  ['next_week', /^\W*next week\b/i],
];

const isTag = (node: Node | undefined, tags: RegExp): node is Element =>
  node?.type === 'element' && tags.test(node.tag);
const textOf = (node: Node): string =>
  oneLine(
    node.type === 'element' && /^(li|[ou]l)$/.test(node.tag)
      ? node.children.map(textOf).join(' ')
      : plainText([node]),
  ).trim();
const itemsIn = ({ blocks }: Section): string[] =>
  blocks
    .flatMap((node) => (isTag(node, /^[ou]l$/) ? node.children.map(textOf) : []))
    .filter(Boolean);

function numberIn(cell: string): number | undefined {
  const digits = /^[$€£]?(-?\d[\d,]*(?:\.\d+)?)\s*(?:%|\/\s*\d+)?$/.exec(cell)?.[1];
  return digits === undefined ? undefined : Number(digits.replaceAll(',', ''));
}

/** The places in plain Markdown where a widget would let the reader do more, in their order. */
export function detectWidgets(text: string): Suggestion[] {
  const sections = sectionsOf(parseMarkdown(text).blocks);
  const groups = sections.flatMap(
    (section, index) => ofSubsections(section, sections, index) ?? [],
  );
  const isInGroup = new Uint8Array(text.length);
  for (const { start, end } of groups) isInGroup.fill(1, start, end);
  const singles = sections
    .flatMap((section) => section.blocks.flatMap((node) => ofBlock(node, section.title) ?? []))
    .filter(({ start }) => !isInGroup[start]);
  const lines = new Lines(text);
  return [...groups, ...singles]
    .sort((a, b) => a.start - b.start)
    .map(({ widget, reason, data, ...span }) => ({
      widget,
      ...lines.rangeOf(span),
      reason,
      block: fenced(
        stringify(data, { lineWidth: 0, aliasDuplicateObjects: false }).trimEnd(),
        `signoff:${widget}`,
      ),
    }));
}

function sectionsOf(blocks: Node[]): Section[] {
  const sections: Section[] = [{ title: '', level: 0, blocks: [] }];
  for (const node of blocks) {
    if (isTag(node, /^h\d$/))
      sections.push({ title: textOf(node), level: Number(node.tag[1]), heading: node, blocks: [] });
    else sections.at(-1)?.blocks.push(node);
  }
  return sections;
}

/** Sections side by side that are options, a board's columns or the parts of a report. */
function ofSubsections(parent: Section, all: Section[], index: number): Found | undefined {
  const below: Section[] = [];
  for (let next = all[++index]; next && next.level > parent.level; next = all[++index])
    below.push(next);
  const own = below.filter(({ level }) => level === below[0]?.level);
  const title = parent.title || 'Untitled';
  const found = (widget: string, reason: string, parts: Section[], data: object): Found => ({
    widget,
    reason,
    data: { title, ...data },
    start: parts[0]?.heading?.start ?? 0,
    end: (parts.at(-1)?.blocks.at(-1) ?? parts.at(-1)?.heading)?.end ?? 0,
  });

  const options = own.filter((section) => OPTION.test(section.title));
  if (options.length >= 2 && options.length <= 4) {
    const approaches = options.map(({ title: name, blocks }) => ({
      name,
      summary: blocks.map(textOf).join('\n\n') || undefined,
    }));
    return found(
      'comparison-3-up',
      `${options.length} options, of which the reader could pick one`,
      options,
      { approaches },
    );
  }
  const reported = STATUS_SECTIONS.flatMap(([key, words]) =>
    own
      .filter((section) => words.test(section.title))
      .slice(0, 1)
      .map((section) => ({ key, section })),
  );
  if (
    reported.length >= 2 &&
    reported.every(({ section }) => itemsIn(section).length > 0) &&
    reported[0]?.key === 'shipped'
  ) {
    const sections = Object.fromEntries(
      reported.map(({ key, section }) => [key, itemsIn(section).map((item) => ({ title: item }))]),
    );
    return found(
      'status-report',
      'Work listed by its state',
      own.filter((section) => reported.some((part) => part.section === section)),
      { sections },
    );
  }
  const columns = own.filter((section) => BOARD_COLUMN.test(section.title));
  const tickets = columns.flatMap((section, column) =>
    itemsIn(section).map((item, at) => ({
      id: `${column + 1}.${at + 1}`,
      title: item,
      column: `c${column + 1}`,
    })),
  );
  if (columns.length < 2 || columns.length > MAX_ACROSS || tickets.length < 2) return undefined;
  return found(
    'kanban-board',
    `${columns.length} columns that the reader could move items between`,
    columns,
    {
      columns: columns.map(({ title: name }, column) => ({ key: `c${column + 1}`, name })),
      tickets,
    },
  );
}

function ofBlock(node: Node, heading: string): Found | undefined {
  const suggested = isTag(node, /^table$/)
    ? ofTable(node, heading)
    : isTag(node, /^[ou]l$/)
      ? ofList(node, heading)
      : ofCode(node, heading);
  return suggested && { ...suggested, start: node.start, end: node.end };
}

type Suggested = Omit<Found, keyof Span> | undefined;

function ofList(list: Element, heading: string): Suggested {
  const items = list.children
    .map((item) => {
      const first = item.type === 'element' ? item.children[0] : undefined;
      const box = first?.type === 'element' ? first.children[0] : undefined;
      return {
        title: textOf(item),
        done: isTag(box, /^input$/) ? 'checked' in box.attributes : undefined,
      };
    })
    .filter(({ title }) => title);
  if (items.length < 2) return undefined;
  const titled = { title: heading || 'Untitled', items: items.map(({ title }) => ({ title })) };
  const questions = items.filter(({ title }) => /[?？]/.test(title)).length;
  if (
    questions === items.length ||
    (questions > 0 && /open questions|questions for|unresolved/i.test(heading))
  ) {
    return {
      widget: 'q-and-a',
      reason: `${countOf(items.length, 'question')} that the reader could answer in place`,
      data: {
        title: heading || 'Questions',
        questions: items.map(({ title }) => ({ prompt: title })),
      },
    };
  }
  if (items.every(({ done }) => done !== undefined)) {
    return {
      widget: 'checklist',
      reason: `${items.length} tasks that the reader could tick off`,
      data: { title: heading || 'Tasks', items },
    };
  }
  if (
    /\b(?:for|needs?|awaiting|pending) (?:your )?(?:approval|sign-?off)|to approve|decisions? needed/i.test(
      heading,
    )
  ) {
    return {
      widget: 'approval-list',
      reason: `${items.length} things that each need a decision`,
      data: titled,
    };
  }
  if (list.tag === 'ol' && items.length > 2 && /priorit|rank/i.test(heading)) {
    return {
      widget: 'rank-order',
      reason: `${items.length} priorities that the reader could put in another order`,
      data: titled,
    };
  }
  return undefined;
}

function ofTable(table: Element, heading: string): Suggested {
  const rowsIn = (node: Node): Element[] =>
    node.type !== 'element' ? [] : node.tag === 'tr' ? [node] : node.children.flatMap(rowsIn);
  const [head = [], ...rows] = rowsIn(table).map(({ children }) => children.map(textOf));
  if (head.length > MAX_ACROSS) return undefined;
  const title = heading || head[0] || 'Table';
  const names = rows.map(([name = '']) => name);
  const isDistinct = (words: string[]): boolean =>
    new Set(words).size === words.length && !words.includes('');
  const isScored =
    rows.length >= 2 &&
    isDistinct(names) &&
    isDistinct(head.slice(1)) &&
    rows.every(
      (row) =>
        row.length === head.length && row.slice(1).every((cell) => numberIn(cell) !== undefined),
    );
  if (isScored && head.length === 2 && rows.length > 2) {
    const items = rows.map(([label, value = '']) => ({ label, value: numberIn(value) }));
    return {
      widget: 'chart-block',
      reason: `${rows.length} numbers that a chart would compare`,
      data: { title, kind: 'bar', items },
    };
  }
  if (
    isScored &&
    head.length > 2 &&
    /option|alternative|candidate|compar|trade-?off|decision|choice/i.test(`${heading} ${head[0]}`)
  ) {
    const criteria = head.slice(1);
    const options = rows.map(([name, ...cells]) => ({
      name,
      scores: Object.fromEntries(
        criteria.map((criterion, at) => [criterion, numberIn(cells[at] ?? '')]),
      ),
    }));
    return {
      widget: 'decision-matrix',
      reason: `${rows.length} scored options, whose criteria the reader could weigh`,
      data: { question: title, criteria: criteria.map((name) => ({ name, weight: 1 })), options },
    };
  }
  if (rows.length < LEAST_TABLE_ROWS || head.length === 0) return undefined;
  const columns = head.map((label, at) => ({
    key: `c${at + 1}`,
    label: label || `Column ${at + 1}`,
  }));
  const data = {
    title,
    columns,
    rows: rows.map((row) => Object.fromEntries(columns.map(({ key }, at) => [key, row[at] ?? '']))),
  };
  return {
    widget: 'data-table',
    reason: `${rows.length} rows that the reader could sort and filter`,
    data,
  };
}

function ofCode(node: Node, heading: string): Suggested {
  if (
    node.type !== 'code' ||
    node.widget ||
    !/prompt/i.test(heading) ||
    !/^(|te?xt|markdown|md|prompt)$/i.test(node.language)
  )
    return undefined;
  const template = node.lines.map(({ value }) => value).join('\n');
  const names = [
    ...new Set([...template.matchAll(/\{\{\s*(\w+)\s*\}\}/g)].map(([, name = '']) => name)),
  ];
  if (names.length === 0) return undefined;
  const samples = [{ name: 'Sample', vars: Object.fromEntries(names.map((name) => [name, name])) }];
  return {
    widget: 'prompt-tuner',
    reason: `A prompt with ${countOf(names.length, 'variable')} that the reader could try out`,
    data: {
      title: heading,
      prompt_template: template,
      variables: names.map((name) => ({ name })),
      samples,
    },
  };
}
