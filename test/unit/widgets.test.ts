import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { widgetsSkill } from '../../src/agents/skills/widgets';
import { withPlainWidgets } from '../../src/core/export/markdown';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { plainText } from '../../src/core/markdown/tree';
import { buildPacket } from '../../src/core/packet';
import { detectWidgets } from '../../src/core/widgets/detect';
import { feedbackOf } from '../../src/core/widgets/feedback';
import { jsonSchemaOf } from '../../src/core/widgets/json-schema';
import { lintWidgets } from '../../src/core/widgets/lint';
import { readWidgets } from '../../src/core/widgets/read';
import { WIDGETS } from '../../src/core/widgets/registry';
import { escaped } from '../../src/core/widgets/words';

const fence = (name, body) => `\`\`\`\`signoff:${name}\n${body}\n\`\`\`\`\n`;
const BODY = 'title: T\nitems:\n  - title: One';
const problemsOf = (text) =>
  lintWidgets(text).problems.map(({ line, message }) => `${line}: ${message}`);

describe('reading a block', () => {
  const { spec } = readWidgets(fence('approval-list', BODY))[0];

  it.each([
    ['htmd:', `\`\`\`htmd:approval-list\n${BODY}\n\`\`\``],
    ['a space and more words', `~~~htmd approval-list wide\n${BODY}\n~~~`],
    ['other letter case', `\`\`\`Signoff: Approval_List\n${BODY}\n\`\`\``],
    [
      'JSON with tabs',
      fence('approval-list', '{\n\t"title": "T",\n\t"items": [{"title": "One", "body": null}]\n}'),
    ],
    [
      'JSON with comments and a last comma',
      fence(
        'approval-list',
        '// Made today\n{"title": "T", /* one\n only */ "items": [{"title": "One"}], // end\n}',
      ),
    ],
    ['YAML with tabs', fence('approval-list', 'title: T\nitems:\n\t- title: One')],
    ['unknown and empty fields', fence('approval-list', `${BODY}\nsubtitle:\ncolour: red`)],
    [
      'a list around it',
      `1. Step\n\n   \`\`\`signoff:approval-list\n${BODY.replace(/^/gm, '   ')}\n   \`\`\``,
    ],
  ])('gives the same for %s', (_form, text) => {
    expect(readWidgets(text).map((block) => block.spec)).toEqual([spec]);
  });

  it.each([
    '{"title": "https://a.example/*b*/", "items": [{"title": "One"}]} // c',
    '{title: https://a.example/*b*/, items: [{title: One}]}',
  ])('keeps what only looks like a comment in %s', (body) => {
    expect(readWidgets(fence('approval-list', body))[0].spec).toMatchObject({
      title: 'https://a.example/*b*/',
    });
  });

  it('keeps numbers as they were written where text is wanted', () => {
    const [block] = readWidgets(
      fence('approval-list', 'title: 1.10\nitems: [{title: 007, id: 3}]'),
    );
    expect(block.spec).toMatchObject({ title: '1.10', items: [{ title: '007', id: '3' }] });
  });

  it.each([
    [
      fence('aproval-list', BODY),
      ['1: There is no widget "aproval-list". Did you mean "approval-list"?'],
    ],
    [fence('approval-list', ''), ['2: title is missing.', '2: items is missing.']],
    [fence('approval-list', '- a'), ['2: The body must be a set of fields.']],
    [
      fence('approval-list', 'title: [a]\nitems: []'),
      ['2: title must be text.', '3: items needs at least 1 item.'],
    ],
    [
      fence('approval-list', 'title: T\nitems:\n  - {id: a, title: A}\n  - {id: a, title: B}'),
      [expect.stringMatching(/^5: items\[1\]\.id is "a", as an earlier/)],
    ],
    [
      fence('approval-list', 'title: T\nsubtitle: feat: x'),
      [expect.stringMatching(/^3: This is not valid YAML.*in quotes/)],
    ],
    [fence('approval-list', 'title: &a [*a]'), [expect.stringContaining('alias')]],

    [
      `\`\`\`signoff:approval-list\n${BODY}`,
      ['1: The block is never closed. Add its closing fence.'],
    ],
    [
      '```signoff:approval-list\ntitle: T\n```htmd:form\n```',
      [expect.stringMatching(/^3: Another widget begins/)],
    ],
    [`\`\`\`\`\`markdown\n${fence('nothing', '')}\`\`\`\`\``, []],
  ])('names the problems of case %#', (text, problems) => {
    expect(problemsOf(text)).toEqual(problems);
  });
});

describe.each(WIDGETS.map((widget) => [widget.name, widget]))('%s', (name, widget) => {
  const text = fence(name, widget.example);

  it('has an example that is valid, says nothing untouched, and has a plain form and a JSON Schema', () => {
    const [block] = readWidgets(text);
    expect(block.problems).toEqual([]);
    expect(widget.feedback?.(block.spec, new Map()) ?? []).toEqual([]);
    expect(withPlainWidgets(text, [block], () => new Map())).not.toContain('signoff:');
    expect(jsonSchemaOf(widget.schema)).toMatchObject(
      widget.read
        ? { type: 'string' }
        : { type: 'object', ...(widget.name !== 'rig' && { required: expect.any(Array) }) },
    );
  });

  it('takes any answer and any damaged body without throwing, and keeps answers inside their section', () => {
    const [block] = readWidgets(text);
    const words = fc.constantFrom(
      ...new Set(widget.example.match(/(?<=[:-] )[^\n,{}[\]]+/g)),
      '',
      '__proto__',
      'x\n# Heading\n```\n## Other',
    );
    const entry = fc.record(
      {
        choice: words,
        choices: fc.array(words),
        text: words,
        note: words,
        number: fc.integer(),
        flag: fc.boolean(),
      },
      { requiredKeys: [] },
    );
    const lines = widget.example.split('\n');
    fc.assert(
      fc.property(fc.array(fc.tuple(words, entry)), fc.subarray(lines), (entries, kept) => {
        const answer = new Map(entries);
        for (const each of [block, ...readWidgets(fence(name, kept.join('\n')))]) {
          const answers = [{ title: 'T', path: 'p', points: feedbackOf(each, answer) }];
          const packet = buildPacket({
            review: 'r',
            paths: [],
            round: 1,
            verdict: null,
            threads: [],
            edits: [],
            answers,
          });
          expect(packet.match(/^#+ /gm)).toEqual(['# ', '## ', '### ']);
          withPlainWidgets(text, [each], () => answer);
        }
      }),
      { numRuns: 25 },
    );
  });
});

it('tells agents of every widget, with an example that is valid', () => {
  const body = widgetsSkill.body('signoff');
  const untold = WIDGETS.map(({ name }) => name).filter(
    (name) => !body.includes(`\`${name}\``) && !name.startsWith('question'),
  );
  expect(untold).toEqual([]);
  expect(lintWidgets(/````markdown\n([^]*?)````/.exec(body)[1])).toEqual({
    widgets: 1,
    problems: [],
  });
});

it('writes any text as Markdown that shows just that text', () => {
  const piece = fc.constantFrom(...'\\`*_[]()<>|~&#+-=!.1a:'.split(''), ' b ', '&amp;', '<b>');
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1 }), (pieces) => {
      const text = pieces.join('').trim();
      expect(plainText(parseMarkdown(escaped(text)).blocks)).toBe(text);
    }),
  );
});

it('writes a widget out in place, also inside a list or a quote', () => {
  const block = `\`\`\`signoff:approval-list\n${BODY}\n\`\`\``;
  const text = `Before\n${block}\nAfter\n\n> Quote\n>\n${block.replace(/^/gm, '> ')}\n`;
  expect(
    withPlainWidgets(text, readWidgets(text), () => new Map([['One', { choice: 'hold' }]])),
  ).toBe(
    'Before\n\n**T**\n\n- **One**\n\n  Decided: Hold\n\nAfter\n\n> Quote\n>\n> **T**\n> \n> - **One**\n> \n>   Decided: Hold\n',
  );
});

describe('detect', () => {
  const rows = (count, row) => Array.from({ length: count }, (_, index) => row(index)).join('\n');

  it.each([
    ['checklist', '- [ ] One: a\n- [x] Two'],
    ['q-and-a', '## Open questions\n\n- Which store?\n- The limit'],
    ['approval-list', '## Needs your approval\n\n- Drop the table\n- Rotate keys'],
    ['rank-order', '## Priorities\n\n1. A\n2. B\n3. C'],
    [
      'comparison-3-up',
      '## Store\n\n### Option A: Redis\n\nFast.\n\n### Option B: Postgres\n\n- [ ] x\n- [ ] y',
    ],
    ['kanban-board', '## To do\n\n- A\n\n## Done\n\n- B'],
    ['status-report', '# Week\n\n## Shipped\n\n- A\n\n## In progress\n\n- B'],
    ['decision-matrix', '| Option | Cost | Speed |\n|-|-|-|\n| A | 3/5 | 1 |\n| B | 2/5 | 4 |'],
    ['chart-block', `| Day | Errors |\n|-|-|\n${rows(3, (day) => `| d${day} | 1,20${day} |`)}`],
    ['data-table', `| File | Note |\n|-|-|\n${rows(8, (row) => `| f${row} | x |`)}`],
    ['prompt-tuner', '## Prompt\n\n```\nSum up {{text}}\n```'],
  ])('suggests a valid %s, and nothing else', (widget, text) => {
    const suggestions = detectWidgets(text);
    expect(suggestions.map((each) => [each.widget, lintWidgets(each.block)])).toEqual([
      [widget, { widgets: 1, problems: [] }],
    ]);
  });

  it('leaves ordinary steps, short tables and widgets alone', () => {
    expect(
      detectWidgets(
        `## Steps\n\n1. A\n2. Is it B?\n3. C\n\n| a | b |\n|-|-|\n| c | d |\n\n${fence('approval-list', BODY)}`,
      ),
    ).toEqual([]);
  });
});
