import { stringify } from 'yaml';
import { rigForRule } from '../../src/app/rigs/tune';
import { holds } from '../../src/app/rigs/write-back';
import { coverageOf } from '../../src/core/checklist/coverage';
import { itemsInPlan } from '../../src/core/checklist/from-plan';
import { plainChecklist } from '../../src/core/checklist/plain';
import { mayHaveChecks } from '../../src/core/checklist/plan-headings';
import { readChecklist } from '../../src/core/checklist/read';
import { SignoffError } from '../../src/core/errors';
import { whatIsMissing } from '../../src/core/requests/answer';
import { readBody } from '../../src/core/widgets/body';
import { detectWidgets } from '../../src/core/widgets/detect';
import { readWidgets } from '../../src/core/widgets/read';
import { widgetNamed } from '../../src/core/widgets/registry';
import {
  answerToAll,
  blockOf,
  pathsIn,
  SAMPLES,
  valueAt,
  withValueAt,
} from '../support/widget-samples';

const MOST_GROWTH = 12;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (count, make) => times(count, make).join('\n');

/** Reads a document's widgets, answers every item, and words both. */
function useWidgets(text) {
  for (const { name, spec } of readWidgets(text).filter((block) => block.spec)) {
    const widget = widgetNamed(name);
    const answer = answerToAll(widget, spec, () => ({ note: 'Why?' }));
    widget.feedback?.(spec, answer);
    widget.plain(spec, answer);
  }
}

function useChecklist(text) {
  const { checklist } = readChecklist(text);
  if (checklist) [plainChecklist, coverageOf].forEach((use) => use(checklist, new Map()));
}

function useStyles(text) {
  holds(text, { file: 'a.scss', selector: '.a', property: 'top', value: '1px', was: '0' }, 1);
  rigForRule(text, 'a.scss', text.lastIndexOf(':'));
}

const usePlan = (text) => [detectWidgets, itemsInPlan, mayHaveChecks].forEach((use) => use(text));

/** An item that is no other's twin. */
const numbered = (item, index) =>
  typeof item === 'string'
    ? `${item} ${index}`
    : typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(
          Object.entries(item).map(([name, value]) => [
            name,
            /^(id|key|name|title|label|value|path|plan)$/.test(name) && typeof value === 'string'
              ? `${value}${index}`
              : value,
          ]),
        )
      : item;

/** Each case is a name, what to run, and its input at a scale of 1 or 10. */
const longLists = () =>
  SAMPLES.flatMap(([name, data]) =>
    pathsIn(data)
      .filter((path) => Array.isArray(valueAt(data, path)) && !/\b[1-9]/.test(path.join()))
      .map((path) => [
        `${name}'s ${path.join('.')}`,
        useWidgets,
        (scale) =>
          blockOf(
            name,
            withValueAt(data, path, [
              ...valueAt(data, path),
              ...times(300 * scale, (index) => numbered(valueAt(data, path)[0], index)),
            ]),
          ),
      ]),
  );

const RUNS = [
  ' ',
  '\n',
  '`',
  '{',
  '{{a',
  '/',
  '1',
  '(,',
  '\\',
  '"',
  '“',
  '/*',
  '- ',
  '&a ',
  '\t',
  '\u00a0',
  '*a ',
  '}',
];

const longRuns = () =>
  RUNS.flatMap((run) => {
    const text = (scale) => `x${run.repeat(2000 * scale)}x`;
    const filled = (data, words) =>
      JSON.stringify(data, (name, value) =>
        /^(title|code|text|prompt_template|css|default|from)$/.test(name) &&
        typeof value === 'string'
          ? words
          : value,
      );
    const inAll = (scale) =>
      SAMPLES.map(([name, data]) => blockOf(name, filled(data, text(scale / 4)))).join('\n');
    const ofRun = (what) => `${JSON.stringify(run)} in ${what}`;
    return [
      [ofRun('fields'), useWidgets, inAll],
      [ofRun('YAML'), readBody, (scale) => `a: ${text(scale)}\nb: [${text(scale)}`],
      [ofRun('JSON'), readBody, (scale) => `{"a": ${text(scale).slice(1)}`],
      [
        ofRun('a question'),
        useWidgets,
        (scale) => `:::question\nQ\n${text(scale).slice(1)}\`\n:::\n`,
      ],
      [
        ofRun('a checklist'),
        useChecklist,
        (scale) =>
          JSON.stringify({
            title: 'T',
            fileDiffs: { [text(scale)]: 1 },
            items: [{ check: text(scale), files: [text(scale)] }],
          }),
      ],
      [ofRun('a heading'), mayHaveChecks, (scale) => `## ${text(scale).slice(1)}`],
      [
        ofRun('a style sheet'),
        useStyles,
        (scale) => `$a: ${text(scale)};\n.a { top: 0 ${text(scale)} }`,
      ],
    ];
  });

const manyParts = () => [
  ['YAML items', readBody, (scale) => stringify(times(500 * scale, (id) => ({ id, title: 'A' })))],
  ['YAML keys', readBody, (scale) => lines(1000 * scale, (at) => `k${at}: v`)],
  ['YAML aliases', readBody, (scale) => lines(500 * scale, (at) => `- &a${at} v\n- *a${at}`)],
  [
    'widgets',
    useWidgets,
    (scale) => lines(100 * scale, () => blockOf('rank-order', 'title: T\nitems: [a, b]')),
  ],
  [
    'bad items',
    useWidgets,
    (scale) => blockOf('approval-list', { items: times(1000 * scale, () => ({})) }),
  ],
  [
    'columns and rows',
    useWidgets,
    (scale) =>
      blockOf('data-table', {
        title: 'T',
        columns: times(250 * scale, (at) => `c${at}`),
        rows: times(250 * scale, () => ({})),
      }),
  ],
  [
    'remarks on lines',
    useWidgets,
    (scale) =>
      blockOf('code-review', {
        title: 'T',
        files: [
          {
            path: 'a',
            code: 'x'.repeat(1000 * scale) + '\n}'.repeat(500 * scale),
            comments: times(500 * scale, (line) => ({ line, body: 'b' })),
          },
        ],
      }),
  ],
  [
    'nodes and edges',
    useWidgets,
    (scale) =>
      blockOf('architecture-map', {
        nodes: times(500 * scale, (at) => ({ label: `n${at}`, layer: 'L' })),
        edges: times(500 * scale, (at) => ({ from: `N${at}`, to: 'n0' })),
      }),
  ],
  [
    'checks on one file',
    useChecklist,
    (scale) =>
      JSON.stringify({
        title: 'T',
        fileDiffs: { a: 500 * scale },
        items: times(500 * scale, (at) => ({ check: `c${at}`, files: ['a'] })),
      }),
  ],
  [
    'files of one check',
    useChecklist,
    (scale) => {
      const files = Object.fromEntries(times(500 * scale, (at) => [`f${at}`, 1]));
      return JSON.stringify({
        title: 'T',
        fileDiffs: files,
        items: [{ check: 'c', diffMap: files }],
      });
    },
  ],
  [
    "a plan's sections",
    usePlan,
    (scale) =>
      lines(100 * scale, () => '## Tests\n### Option A\n### Option B\n## Tasks\n- [ ] a\n- [ ] b'),
  ],
  ['declarations', useStyles, (scale) => `.a {${lines(1000 * scale, (at) => `--a${at}: 1px;`)}}`],
  ['rules', useStyles, (scale) => lines(500 * scale, () => '.a { top: 0 }')],
  [
    "a form's fields",
    (schema) => whatIsMissing({ kind: 'form', schema }, new Map()),
    (scale) => {
      const required = times(500 * scale, (at) => `f${at}`);
      return {
        required,
        properties: Object.fromEntries(
          required.map((name) => [name, { default: 'aaaa!', pattern: '^(a+)+$' }]),
        ),
      };
    },
  ],
];

function msFor(use, input, repeats) {
  const began = process.cpuUsage();
  for (let count = 0; count < repeats; count++) {
    try {
      use(input);
    } catch (error) {
      // A refusal takes its time too.
      if (!(error instanceof SignoffError)) throw error;
    }
  }
  const { user, system } = process.cpuUsage(began);
  return (user + system) / 1000 / repeats;
}

/** By the best processor time of several. A case that seems to miss gets more tries, as noise only adds. */
function growthOf([name, use, inputAt]) {
  const [small, large] = [inputAt(1), inputAt(10)];
  const sizeOf = (input) => (typeof input === 'string' ? input : JSON.stringify(input)).length;
  const larger = Math.max(1, sizeOf(large) / sizeOf(small) / 10);
  let [smallMs, ms, growth] = [Infinity, Infinity, Infinity];
  for (let round = 0; round < (growth > MOST_GROWTH && ms < 500 ? 8 : 2); round++) {
    smallMs = Math.min(smallMs, msFor(use, small, 10));
    ms = Math.min(ms, msFor(use, large, 1));
    // Below this, the clock's own steps would decide.
    growth = ms / Math.max(smallMs, 0.1) / larger;
  }
  return { name, ms, growth };
}

const WIDGET_GROWTH_CASES = {
  'Ten times the items in each list of each widget': longLists,
  'Ten times a run of one sign, in each reader': longRuns,
  'Ten times the keys, aliases, widgets, checks, rules or fields': manyParts,
};

export function widgetGrowthRows() {
  return Object.entries(WIDGET_GROWTH_CASES).map(([name, cases]) => {
    const all = cases()
      .map(growthOf)
      .sort((a, b) => b.growth - a.growth);
    const [worst, met] = [all[0], all.filter(({ growth }) => growth <= MOST_GROWTH).length];
    return {
      name,
      measured: `${met} of ${all.length} within; worst ${worst.growth.toFixed(1)}× (${worst.name}, ${worst.ms.toFixed(0)} ms)`,
      target: `≤ ${MOST_GROWTH}×`,
      met: met === all.length,
    };
  });
}
