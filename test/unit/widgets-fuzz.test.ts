import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { rigForRule } from '../../src/app/rigs/tune';
import { holds } from '../../src/app/rigs/write-back';
import { readAnnotation } from '../../src/core/annotations';
import { coverageOf } from '../../src/core/checklist/coverage';
import { itemsInPlan } from '../../src/core/checklist/from-plan';
import { packetChecklist } from '../../src/core/checklist/packet';
import { plainChecklist } from '../../src/core/checklist/plain';
import { checked, readChecklist } from '../../src/core/checklist/read';
import { SignoffError } from '../../src/core/errors';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { walk } from '../../src/core/markdown/tree';
import { buildPacket } from '../../src/core/packet';
import { pagePacketAnswer } from '../../src/core/pages/answers';
import { itemId, SOURCES } from '../../src/core/pages/item-id';
import { matchesPattern } from '../../src/core/requests/pattern';
import { readBody } from '../../src/core/widgets/body';
import { detectWidgets } from '../../src/core/widgets/detect';
import { feedbackOf } from '../../src/core/widgets/feedback';
import { lintWidgets } from '../../src/core/widgets/lint';
import { readWidgets } from '../../src/core/widgets/read';
import { WIDGETS, widgetNamed } from '../../src/core/widgets/registry';
import { QA } from '../support/checklists';
import { HOSTILE, hostileSamples } from '../support/hostile-widgets';
import { answerToAll, pathsIn, readBlock, SAMPLES, withValueAt } from '../support/widget-samples';

/** Each run reads a whole document, so there are a quarter as many as usual. */
const holdsFor = (property) =>
  fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 4) });

const joinedFrom = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 24, size: 'max' }).map((all) => all.join(''));
const oddName = fc.constantFrom('__proto__', 'constructor', 'toString', 'length', '', '[', '[1,2]');
const oddText = fc.oneof(
  oddName,
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constant('1e308'),
);
const { oddValue } = fc.letrec((tie) => ({
  oddValue: fc.oneof(
    { maxDepth: 2 },
    oddText,
    fc.constantFrom(null, true, 0, -1, 0.5, 1e308, -1e308, 5e-324),
    fc.array(tie('oddValue'), { maxLength: 3 }),
    fc.array(fc.tuple(oddName, tie('oddValue')), { maxLength: 2 }).map(Object.fromEntries),
  ),
}));

/** The data with a few of its values replaced. */
const damaged = (data) =>
  fc
    .array(fc.tuple(fc.constantFrom(...pathsIn(data)), oddValue), { maxLength: 2 })
    .map((changes) => changes.reduce((all, [path, value]) => withValueAt(all, path, value), data));

const anyEntry = fc.record(
  {
    choice: oddText,
    choices: fc.array(oddText, { maxLength: 3 }),
    text: oddText,
    note: oddText,
    was: oddText,
    number: fc.double({ noNaN: true, noDefaultInfinity: true }),
    flag: fc.boolean(),
  },
  { requiredKeys: [] },
);

const packetOf = (parts) =>
  buildPacket({
    review: 'r',
    paths: [],
    round: 1,
    verdict: null,
    threads: [],
    edits: [],
    ...parts,
  });

/** What opens a packet's parts, and its last block, which is no longer a paragraph if a fence was left open. */
function structureOf(packet) {
  const [{ blocks }, found] = [parseMarkdown(packet), []];
  walk(blocks, ({ tag, children }) => {
    if (/^h\d$/.test(tag)) found.push(tag);
    if (tag === 'p' && children[0]?.tag === 'strong') found.push('thread');
  });
  return [...found, blocks.at(-1).tag];
}

/** Only Signoff's own errors may come out. */
function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SignoffError)) throw error;
  }
}

describe('a body', () => {
  it('is read as its JSON or YAML was written', () => {
    holdsFor(
      fc.property(
        fc.dictionary(fc.oneof(oddName, fc.string()), fc.jsonValue({ maxDepth: 3 })),
        (data) => {
          fc.pre(!JSON.stringify(data).includes('"<<"'));
          const asJson = (value) =>
            JSON.stringify(value, (_name, part) =>
              typeof part === 'number' ? String(part) : part,
            );
          for (const text of [
            JSON.stringify(data, null, '\t'),
            stringify(JSON.parse(asJson(data))),
          ])
            expect(asJson(readBody(text).data)).toBe(asJson(text[0] === '{' ? data : parse(text)));
        },
      ),
    );
  });

  it('gives data or a problem on one of its lines, whatever its signs', () => {
    const signs = joinedFrom(
      ...'[]{}",:\'#|>?\\“”\t\u00a0\n\n\n',
      ...[
        '- ',
        ': ',
        '  ',
        'a',
        '&a ',
        '*a',
        '<<: ',
        '!!binary ',
        '!!set ',
        '!!omap ',
        '!!timestamp ',
      ],
      ...['---\n', '...\n', '%YAML 1.1\n', '//', '/*', '*/', '__proto__', '```'],
    );
    holdsFor(
      fc.property(signs, (text) => {
        const { data, problems, lineOf } = readBody(text);
        expect(data === undefined).toBe(problems.length > 0);
        expect(problems[0]?.line ?? lineOf(['a', 0])).toBeLessThan(text.split('\n').length);
      }),
    );
  });
});

it('reads any widget with odd values, and words any answer to it', () => {
  const sample = fc.oneof(
    ...SAMPLES.map(([name, data]) => fc.tuple(fc.constant(name), damaged(data))),
  );
  const strays = fc.array(fc.tuple(oddText, anyEntry), { minLength: 1, maxLength: 4 });
  holdsFor(
    fc.property(sample, strays, ([name, data], entries) => {
      const [widget, { spec, problems }] = [widgetNamed(name), readBlock(name, data)];
      expect(spec === undefined).toBe(problems.length > 0);
      if (!spec) return;
      const own = answerToAll(widget, spec, (_id, index) => entries[index % entries.length][1]);
      const answer = new Map([...entries, ...own]);
      const said = [widget.plain(spec, answer), ...(widget.feedback?.(spec, answer) ?? [])];
      expect(said.join()).not.toMatch(/undefined|NaN|\[object|native code/);
    }),
  );
});

it('reads any question block', () => {
  const body = joinedFrom(
    '\n',
    '\n',
    '- [ ] ',
    '- [x] ',
    'A',
    'B',
    ' — ',
    '  ',
    '```',
    'Recommended: ',
    ', ',
    '*',
    '[a](b)',
  );
  holdsFor(
    fc.property(fc.constantFrom(...WIDGETS.filter(({ read }) => read)), body, ({ name }, text) => {
      const { spec, problems } = readBlock(name, text);
      expect(spec?.questions.length ?? Math.min(1, problems.length)).toBe(1);
    }),
  );
});

it('reads any checklist with odd values', () => {
  const whole = { ...QA, fileDiffs: { 'a.ts': { hunks: 2, lines: 3, status: 'new' } } };
  holdsFor(
    fc.property(damaged(whole), (data) => {
      const { checklist, problems } = readChecklist(JSON.stringify(data));
      if (problems) return void expect(problems).not.toEqual([]);
      expect(plainChecklist(checklist, new Map())).toMatch(/^# /);
      expect(coverageOf(checklist, new Map()).files).toHaveLength(checklist.fileDiffs.length);
    }),
  );
});

it('suggests only valid widgets for any plan, and finds only valid checks in it', () => {
  const plan = joinedFrom(
    ...[
      '\n# ',
      '\n## Option A',
      '\n## Option B',
      '\n## Done',
      '\n## To do',
      '\n## Shipped',
      '\n## In progress',
    ],
    ...[
      '\n## Test plan',
      '\n## Priorities',
      '\n## Prompt\n```\n{{a}}{{__proto__}}\n```',
      '\n- [ ] a',
      '\n- [x] ',
      '\n- b?',
      '\n1. c',
      '\n  - d',
    ],
    ...[
      '\n\n|Option|a|\n|-|-|',
      '\n\n|Option|A|a|\n|-|-|-|',
      '\n|x|1|2|',
      '\n|y|3|4|',
      '\n|__proto__|5|6|',
      '\n|||'.repeat(8),
      ' `a.ts`',
      '\u00a0',
      ' #1',
      '\n',
    ],
  );
  holdsFor(
    fc.property(plan, (text) => {
      for (const { block } of detectWidgets(text)) expect(lintWidgets(block).problems).toEqual([]);
      const items = itemsInPlan(text);
      if (items.length > 0) expect(checked({ title: 'T', items }).problems).toBeUndefined();
    }),
  );
});

it('makes a valid rig of any style sheet, or says why not', () => {
  const value = joinedFrom(
    ' ',
    ' ',
    '4px',
    '-.5em',
    '1e99s',
    '1e-9px',
    '0',
    '#fff',
    'red',
    ',',
    'rgb(1,2,3)',
    'ease',
    'var(--a)',
    '$a',
    '/**/',
    '{{a}}',
    '"#"',
  );
  const property = fc.constantFrom(
    'margin',
    'box-shadow',
    'transition',
    'opacity',
    '--a',
    'constructor',
    '--é',
  );
  const selector = fc.constantFrom('.a', '&:hover, b', '@media (x)', ':root', '[a="#1: b"]');
  const rule = fc.tuple(selector, property, value).map(([a, b, c]) => `${a} { ${b}: ${c};`);
  const sheet = fc
    .array(rule, { minLength: 1, maxLength: 3 })
    .map((all) => all.join('\n') + '}'.repeat(all.length));
  holdsFor(
    fc.property(sheet, fc.constantFrom('a.css', 'a.scss'), fc.nat(), (text, file, at) => {
      const rig = unlessRefused(() => rigForRule(text, file, at % text.length));
      if (rig) expect(readWidgets(rig.yaml, { path: 'a.rig.yaml' })[0].problems).toEqual([]);
      expect(holds(text, { file, selector: '.a', property: 'top', value: '1px', was: '0' })).toBe(
        false,
      );
    }),
  );
});

it('reads any annotation, or says why not', () => {
  const onCode = {
    source: 's',
    type: 'comment',
    text: 't',
    filePath: 'a',
    lineStart: 1,
    lineEnd: 1,
    severity: 'nit',
    suggestedCode: 'b',
  };
  const onDocument = { source: 's', type: 'COMMENT', text: 't', originalText: 'a' };
  holdsFor(
    fc.property(fc.oneof(oddValue, damaged(onCode), damaged(onDocument)), (given) => {
      expect(unlessRefused(() => readAnnotation(given, 0).remark.text) ?? '').not.toMatch(
        /\[object|native code/,
      );
    }),
  );
});

it("matches a form's pattern as RegExp does", () => {
  const { part } = fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        'a',
        'b',
        '.',
        '\\d',
        '[^a]',
        '[\\]a]',
        '^',
        '$',
        '\\b',
        '\\p{L}',
        '\\-',
        '😀',
        '{',
        '',
      ),
      fc.tuple(tie('part'), fc.constantFrom('', '|'), tie('part')).map((all) => all.join('')),
      fc
        .tuple(fc.constantFrom('(', '(?:', '(?=', '(?!'), tie('part'))
        .map(([open, inner]) => `${open}${inner})`),
      fc
        .tuple(tie('part'), fc.constantFrom('*', '+?', '?', '{2}', '{1,}', '{0,2}'))
        .map((all) => all.join('')),
    ),
  }));
  const natively = (pattern, text, [flags, ...others] = ['u', '']) => {
    try {
      return new RegExp(pattern, flags).test(text);
    } catch {
      return others.length > 0 ? natively(pattern, text, others) : undefined;
    }
  };
  const text = fc
    .array(fc.constantFrom(...'aab1-]😀 '), { maxLength: 5 })
    .map((all) => all.join(''));
  holdsFor(
    fc.property(part, text, (inner, given) => {
      // V8 also looks for an empty match between the halves of a surrogate pair.
      const pattern = given.includes('😀') ? `^(?:${inner})$` : inner;
      const result = matchesPattern(pattern, given);
      if (result !== undefined) expect(result).toBe(natively(pattern, given));
    }),
  );
});

describe.each([HOSTILE, '```', '\u0001# Forged', '**t9** a.ts'])(
  'the packet keeps its structure with %j',
  (text) => {
    const entry = { text, note: text, about: text, was: text, flag: false, number: 7 };

    it('in every field of every widget', () => {
      for (const [name, data] of hostileSamples(text)) {
        const block = readBlock(
          name,
          name === 'approval-list' ? { ...data, actions: [text] } : data,
        );
        const choice = block.spec.actions?.[0].value ?? block.spec.lists?.[0].id ?? text;
        const answer = answerToAll(widgetNamed(name), block.spec, () => ({
          ...entry,
          choice,
          was: undefined,
        }));
        const answers = [
          { title: block.title ?? name, path: text, points: feedbackOf(block, answer) },
        ];
        expect([name, structureOf(packetOf({ answers }))]).toEqual([name, ['h1', 'h2', 'h3', 'p']]);
      }
    });

    it('in a checklist and on a page', () => {
      const item = { category: text, check: text, steps: [text], files: [text] };
      const { checklist } = checked({
        title: text,
        items: [
          { ...item, id: 'a' },
          { ...item, id: text },
        ],
      });
      const results = packetChecklist({
        checklist,
        answer: new Map([
          ['a', { ...entry, choice: 'failed' }],
          ['', entry],
        ]),
        view: { standing: [], outdated: [], earlier: [], removed: [] },
        imagePath: String,
      });
      const entries = new Map(SOURCES.map((source) => [itemId(source, text), entry]));
      const answers = pagePacketAnswer('a.html', { entries, receipts: [] });
      expect(structureOf(packetOf({ focus: 'checklist', checklist: results, answers }))).toEqual([
        'h1',
        'h2',
        'h3',
        'h2',
        'h2',
        'h2',
        'h3',
        'p',
      ]);
    });
  },
);
