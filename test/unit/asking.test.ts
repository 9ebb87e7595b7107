import { describe, expect, it } from 'vitest';
import { parseMarkdown } from '../../src/core/markdown/parse';
import { isWidget, plainText, walk } from '../../src/core/markdown/tree';
import { toLf } from '../../src/core/text/line-ends';
import { feedbackOf } from '../../src/core/widgets/feedback';
import { jsonSchemaOf } from '../../src/core/widgets/json-schema';
import { ASKING } from '../../src/core/widgets/kinds/asking';
import { rowsOf } from '../../src/core/widgets/kinds/code-review-model';
import { faultOf } from '../../src/core/widgets/kinds/form-model';
import { ENTRY } from '../../src/core/widgets/kinds/prompt-tuner-model';
import { readWidgets } from '../../src/core/widgets/read';
import { widgetNamed } from '../../src/core/widgets/registry';

const block = (name, body) => {
  const source = typeof body === 'string' ? body : JSON.stringify({ title: 'T', ...body });
  return readWidgets(`~~~~signoff:${name}\n${source}\n~~~~\n`)[0];
};
const example = (name) => block(name, widgetNamed(name).example);
const answer = (entries) => new Map(Object.entries(entries));
const points = (read, entries) => feedbackOf(read, answer(entries));
const plain = (read, entries = {}) => widgetNamed(read.name).plain(read.spec, answer(entries));
const messages = (read) => read.problems.map(({ message }) => message);

describe('schemas', () => {
  it.each(ASKING)('$name reads its example, and ignores an entry of no item', (widget) => {
    const read = example(widget.name);
    expect(read.problems).toEqual([]);
    expect(points(read, { gone: { choice: 'x', text: 'y', note: 'z' } })).toEqual([]);
    expect(plain(read)).not.toMatch(/undefined|\[object|false/);
    expect(jsonSchemaOf(widget.schema).type).toBe(widget.read ? 'string' : 'object');
  });

  const field = (more) => ({ fields: [{ name: 'a', label: 'A', ...more }] });
  it.each([
    ['form', field({ type: 'radio' }), 'fields[0].options is missing. A radio field needs some.'],
    ['form', field({ type: 'checkbox', default: 'x' }), 'fields[0].default must be true or false.'],
    [
      'q-and-a',
      { questions: [{ prompt: 'P', choices: [{}] }] },
      'questions[0].choices[0].label is missing.',
    ],
    [
      'comparison-3-up',
      { approaches: [...'abcde'].map((name) => ({ name })) },
      'approaches may have at most 4 items.',
    ],
    ['email-digest', { date: 'Monday', useful: [{ from: 'CI' }] }, 'useful[0].subject is missing.'],
    ['question', '- [ ] a', 'The body must begin with the question.'],
    ['question', 'Q?\n- [ ] a\n- [ ] a', 'The body has the choice "a" twice.'],
    [
      'question',
      'Q?\n- [x] a\n- [x] b',
      'The body has several choices ticked. Tick one, or use :::question-multi.',
    ],
  ])('names the mistake in a %s', (name, body, message) => {
    expect(messages(block(name, body))).toEqual([message]);
  });

  it('opens a block that names something unlisted, and shows that too', () => {
    const form = block('form', field({ options: [1, 2], default: 3 }));
    expect(form.spec.fields[0].options.map(({ value }) => value)).toEqual(['1', '2', '3']);
    const labels = [{ value: 'a' }, { value: 'b' }];
    const corrector = block('feedback-corrector', {
      labels,
      items: [{ id: 1, current_label: 'c' }],
    });
    expect(points(corrector, { 1: { choice: 'a' } })).toEqual(['Relabel "1" from "c" to "a".']);
    const files = [
      { path: 'a', code: 'x\ny\n', start_line: 5, comments: [{ line: 7, body: 'B' }] },
    ];
    expect(plain(block('code-review', { files }))).toContain('On line 7: B');
  });

  it('takes defaults by value or label, and others as words', () => {
    const choices = [{ value: 'pg', label: 'Postgres' }, 8, true];
    const { questions } = block('q-and-a', {
      questions: [{ prompt: 'P', choices, default_answer: ['postgres', 8, 'Redis'] }],
    }).spec;
    expect(questions[0]).toMatchObject({
      isMultiple: true,
      preset: { choices: ['pg', '8'], text: 'Redis' },
    });
  });

  it.each([
    ['email', ['a@example.com', ' a+b@x.example.com '], ['a@b', 'a b@example.com']],
    ['url', ['https://example.com/a?b', 'postgres://db'], ['example.com', 'https://']],
    ['number', ['0', '-1.5', '2e3'], ['1,5', '0x10', 'ten']],
  ])('knows a form field of type %s', (type, good, bad) => {
    const isFine = (text) => !faultOf({ type }, { choices: [], text });
    expect([...good, ...bad].filter(isFine)).toEqual(good);
  });
});

describe('feedback', () => {
  it('sends a note on what was not decided', () => {
    const note = { note: 'Why?' };
    expect(
      [
        ...points(example('approval-list'), { moment: note }),
        ...points(example('q-and-a'), { scope: note }),
        ...points(example('form'), { replicas: note }),
        ...points(example('email-digest'), { 'Build service: Your week in builds': note }),
        ...points(example('feedback-corrector'), { 415: note }),
        ...points(example('comparison-3-up'), { '': note }),
        ...points(example('text-redline'), { legal: note }),
        ...points(example('prompt-tuner'), { template: note }),
      ].map((point) => point.endsWith('. Note: Why?')),
    ).toEqual(Array(8).fill(true));
  });

  it('keeps a pick and its note when a revision takes the choice away', () => {
    expect(points(example('q-and-a'), { exempt: { choices: ['Login'], note: 'N' } })).toEqual([
      '"Which routes have no limit?" (exempt): my answer is "Login (no longer offered)". Note: N',
    ]);
    expect(points(example('comparison-3-up'), { '': { choice: 'Sockets', note: 'N' } })).toEqual([
      'I picked "Sockets", which is no longer offered. Note: N',
    ]);
  });

  it('does not let a confirmation pass to a new default', () => {
    const revised = block('form', { fields: [{ name: 'n', label: 'N', default: 5 }] });
    expect(points(revised, { n: { choices: [], text: '2' } })).toEqual([
      'Set "N" (n) to "2". Your default was "5".',
    ]);
  });

  it('keeps the rewrite of a struck segment, fences what has lines, and drops an edit that was made', () => {
    const read = block('text-redline', { segments: [{ text: 'Old' }] });
    expect(points(read, { Old: { flag: true, text: 'New' } })).toEqual([
      'Delete "Old". I had first rewritten it as "New".',
    ]);
    expect(points(read, { Old: { text: ' ' } })).toEqual(['Delete "Old".']);
    expect(points(read, { Old: { text: 'a\n```', note: 'N' } })).toEqual([
      'Replace "Old" with\n````\na\n```\n````\nNote: N',
    ]);
    expect(points(read, { Old: { text: 'Old' } })).toEqual([]);
  });

  it('tells apart the same mail in two sections', () => {
    const mail = [{ from: 'CI', subject: 'Red' }];
    const read = block('email-digest', { date: 'Monday', urgent: mail, useful: mail });
    expect(points(read, { 'CI: Red': { choice: 'keep' } })).toEqual([
      'Keep: the urgent mail "Red" from CI.',
    ]);
  });

  it('fills a prompt once, and sends the value of a variable that has left the template', () => {
    const read = block('prompt-tuner', {
      prompt_template: '{{ a }} {{b}} {{constructor}}',
      samples: [{ name: 'S', vars: { a: '{{b}} $&', b: 2 } }],
    });
    const [sample] = read.spec.samples;
    const entries = {
      [ENTRY.sample(sample)]: { flag: true },
      [ENTRY.value('gone', sample)]: { text: 'x' },
    };
    expect(points(read, entries)).toEqual([
      'In the sample "S", change "gone" from "" to "x".',
      'I prefer the sample "S", which reads "{{b}} $& 2 {{constructor}}".',
    ]);
  });

  it('keeps a comment on its line of code, and never moves it to another', () => {
    const review = (code) => block('code-review', { files: [{ path: 'a.ts', code }] });
    const { id } = rowsOf(review('one {\n}\ntwo {\n}').spec.files[0])[3];
    const entries = { [id]: { note: 'N' } };
    expect(points(review('zero {\n}\none {\n}\ntwo {\n}'), entries)).toEqual([
      'a.ts:6, on the line "}". Note: N',
    ]);
    expect(points(review('one {\n}\nthree {\n}'), entries)).toEqual([]);
  });

  it('reads both kinds of diff', () => {
    const changes = (code) =>
      rowsOf({ id: 'f', code, start_line: 1, diff: true }).map((row) => row.change ?? row.text);
    expect(changes('--- a/f\n@@ -1 +1 @@\n a\n-b\n+c')).toEqual([
      '--- a/f',
      '@@ -1 +1 @@',
      'a',
      'removed',
      'added',
    ]);
    expect(changes('a\n-1\n- b\n+ c')).toEqual(['a', '-1', 'removed', 'added']);
  });
});

describe('plain forms', () => {
  const hostile = '# <b>x</b> [a](b) *c*\n```';
  const entry = { note: hostile, text: hostile };
  it.each([
    ['approval-list', 'express'],
    ['code-review', '["src/retry.ts"]'],
    ['comparison-3-up', 'Polling'],
    ['email-digest', 'Build service: Your week in builds'],
    ['feedback-corrector', '412'],
    ['form', 'origin'],
    ['prompt-tuner', '["A fix"]'],
    ['q-and-a', 'scope'],
    ['question', 'Where do uploads go?'],
    ['text-redline', 'when'],
  ])("keep a person's words as text in %s", (name, id) => {
    const { blocks, headings } = parseMarkdown(`${plain(example(name), { [id]: entry })}\n\n# End`);
    expect(plainText(blocks)).toContain('Note: # <b>x</b> [a](b) *c*');
    expect(headings.map(({ text }) => text)).toEqual(['End']);
  });

  it('show the answer', () => {
    const read = block('question', 'Port?\n- [ ] 80 — old\n- [ ] 443\nRecommended: 80');
    expect(plain(read, { 'Port?': { choices: ['443'] } })).toBe(
      '- [ ] 80\n\n  old\n- [x] 443\n\nRecommended: 80',
    );
    expect(
      plain(example('text-redline'), { when: { text: 'New' }, effect: { flag: true } }),
    ).toMatch(/^New\n\n- Was: The service[^]*\n~~Requests .* afterwards\.~~\n/);
  });
});

describe('question blocks', () => {
  const QUESTION = ':::question\nWhich?\n\n- [ ] a\n:::';
  const widgetsIn = (text) => {
    const found = [];
    walk(parseMarkdown(text).blocks, (node) => isWidget(node) && found.push(node));
    return found;
  };
  const question = (body, name = 'question') =>
    readWidgets(`:::${name}\n${body}\n:::`)[0].spec.questions[0];

  it.each([
    ['alone', QUESTION],
    ['straight after a paragraph', `Text\n${QUESTION}\nMore`],
    ['straight after a table', `| a |\n| - |\n| b |\n${QUESTION}\n`],
    ['straight after a list', `- item\n${QUESTION}\n`],
    ['saved with CRLF', toLf(`# T\n\n${QUESTION}\n`.replaceAll('\n', '\r\n'))],
    ['in a quote', `${QUESTION.replace(/^/gm, '> ')}\n\nMore`],
    ['in a list', `1. item\n${QUESTION.replace(/^(?=.)/gm, '   ')}\n2. next`],
  ])('finds one %s, with the offsets of its source', (_where, text) => {
    const [node, ...others] = widgetsIn(text);
    expect(others).toEqual([]);
    expect(node).toMatchObject({
      widget: 'question',
      isUnclosed: false,
      start: text.indexOf(':::'),
      end: text.lastIndexOf(':::') + 3,
    });
    expect(node.lines.map(({ value }) => value)).toEqual(['Which?', '', '- [ ] a']);
    for (const { start, end, value } of node.lines) expect(text.slice(start, end)).toBe(value);
  });

  it.each([
    `\`\`\`md\n${QUESTION}\n\`\`\``,
    QUESTION.replace(/^/gm, '    '),
    ':::questions\nWhich?\n:::',
    'Write :::question\nWhich?\n:::',
  ])('finds none in %j', (text) => expect(widgetsIn(text)).toEqual([]));

  it('is not closed or cut by a fence or another block inside it', () => {
    const context = `\`\`\`\n${QUESTION}\n\`\`\`\n:::note\nAside\n:::`;
    expect(question(`Q?\n${context}\n- [ ] b`)).toMatchObject({
      context,
      choices: [{ label: 'b' }],
    });
  });

  it.each([
    ['the end', ':::question\nOpen?\n\n# Next', [true]],
    ['the next question', `:::question\nOpen?\n\n# Next\n\n${QUESTION}`, [true, false]],
    ['another block', ':::question\nOpen?\n\n# Next\n\n:::note\nAside\n:::', [true]],
    ['the end of its quote', '> :::question\n> Open?\n\n# Next\n\n:::', [true]],
  ])('is an error that leaves the rest alone if it is still open at %s', (_where, text, bad) => {
    expect(readWidgets(text).map((read) => /never closed/.test(messages(read)[0]))).toEqual(bad);
    expect(parseMarkdown(text).headings.map((heading) => heading.text)).toEqual(['Next']);
  });

  it('reads the question, its context, choices and labelled lines', () => {
    const body = [
      '1. Keep `Vec<T>` or Box<T>?',
      'Some *context*.',
      '- [x] **Keep** — less work',
      '  and less risk',
      '- [ ] Box it',
      '',
      '**Stakes:** High',
      'holds up: the parser',
      'Recommended: box',
    ];
    expect(question(body.join('\n'))).toMatchObject({
      prompt: '1. Keep Vec<T> or Box<T>?',
      context: 'Some *context*.',
      choices: [{ label: 'Keep', description: 'less work\nand less risk' }, { label: 'Box it' }],
      preset: { choices: ['Keep'] },
      isDecided: true,
      recommended: { choices: ['Box it'] },
      remarks: [
        ['Stakes', 'High'],
        ['Holds up', 'the parser'],
      ],
    });
  });

  it.each([
    ['question', 'Go, as it is fast', { choices: ['Go'], text: '' }, 1],
    ['question', 'Gopher', { choices: [], text: 'Gopher' }, 0],
    ['question-multi', 'Go and Rust.', { choices: ['Go', 'Rust'], text: '' }, 0],
    ['question-multi', 'C, not C++', { choices: ['C, not C++'], text: '' }, 0],
  ])('in a %s, understands "Recommended: %s"', (name, line, recommended, remarks) => {
    const read = question(`Q?\n- [ ] Go\n- [ ] Rust\n- [ ] C, not C++\nRecommended: ${line}`, name);
    expect([read.recommended, read.remarks.length]).toEqual([recommended, remarks]);
  });

  it('says nothing of a choice that the agent has since ticked', () => {
    const read = block('question', 'Q?\n- [x] a\n- [ ] b');
    expect(points(read, { 'Q?': { choices: ['a'] } })).toEqual([]);
  });
});
