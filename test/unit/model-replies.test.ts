import { describe, expect, it } from 'vitest';
import { ruleOnFinding } from '../../src/app/comments';
import { critique } from '../../src/app/critique/critique';
import { fileSubject } from '../../src/app/critique/subjects';
import { ask } from '../../src/app/model/model';
import { writeChecklist } from '../../src/app/model/write';
import { threadViews } from '../../src/app/view';
import { readCritique } from '../../src/core/critique/reply';
import { typedRulings } from '../../src/core/critique/rulings';
import { CRITIQUE, critiqueOf, finding, PLAN, scripted } from '../support/critiques';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

function setUp(text = PLAN) {
  const sandbox = useSandbox({ 'plan.md': text });
  const { store, workspace: cwd } = sandbox;
  const run = (model) => critique(model, fileSubject(store, 'plan.md', cwd), { cwd });
  return { sandbox, store, cwd, run };
}

const fence = (language, text) => `\`\`\`${language}\n${text}\n\`\`\``;
const DRAFT = critiqueOf(...Array.from({ length: 9 }, () => finding('Log it', 'A first thought.')));

describe.each([
  [
    'a code block before it',
    (json) => `${fence('js', 'if (a) { b("}") }')}\n${fence('json', json)}`,
  ],
  ['a code block after it', (json) => `${fence('json', json)}\nSo:\n${fence('css', 'a { b: c }')}`],
  [
    'longer JSON beside it',
    (json) => `${json}\n${fence('json', `{"name": "${'x'.repeat(999)}"}`)}`,
  ],
  ['braces in prose', (json) => `{This} is it, for \`{"a": \` too: ${json} Mind the } and {id}.`],
  ['a block of thoughts', (json) => `<think>\nPerhaps ${DRAFT}\n</think>\n\n${json}`],
  ['the end of a block of thoughts', (json) => `Perhaps ${DRAFT}\n</think>\n${json}`],
])('JSON with %s', (_name, around) => {
  it('is a critique and a checklist at the first try', async () => {
    const { run, store, cwd } = setUp();
    const critic = scripted([around(CRITIQUE)]);
    const writer = scripted([around('{"title": "A \\"}\\"", "items": [{"check": "It works"}]}')]);
    const { threads } = await run(critic);
    const { live } = await writeChecklist(store, writer, { cwd, wish: 'Login', exhibits: [] });
    expect([threads.length, live.review.checklist.title]).toEqual([3, 'A "}"']);
    expect([critic.asked.length, writer.asked.length]).toEqual([1, 1]);
  });
});

it('shows none of what a model thinks first, even while its reply comes in', async () => {
  const [reply, shown] = ['<think>Hmm.</think>\nIt is <think>.', []];
  const model = scripted([
    ({ onText }) => ([...reply].forEach((_, index) => onText(reply.slice(0, index + 1))), reply),
  ]);
  const { text } = await ask(model, { prompt: '?', cwd: '', onText: (sofar) => shown.push(sofar) });
  expect([text, shown.filter((sofar) => !text.startsWith(sofar))]).toEqual(['It is <think>.', []]);
});

const ISSUE = finding('Log it', 'Where?');
it.each([
  [{ issues: [ISSUE] }, 1],
  [{ findings: [], problems: [ISSUE, ISSUE] }, 2],
  [{ findings: [ISSUE], files: [{ path: 'a' }] }, 1],
  [{ findings: [], strengths: ['It is short.'] }, 0],
  [{ issues: [] }, 0],
  [{ issues: ['Nobody is on call.'] }, undefined],
  [{ result: { issues: [ISSUE] } }, undefined],
])('finds in %j this many findings, or asks again: %s', (lists, count) =>
  expect(
    readCritique(JSON.stringify({ assessment: 'Fair.', ...lists })).result?.findings.length,
  ).toBe(count),
);

it.each([CRITIQUE.slice(0, -20), CRITIQUE.replace(/]}$/, ',]}')])(
  'says of broken JSON that it is, and takes no part of it for the whole',
  (reply) => expect(readCritique(reply)).toEqual({ problems: ['It is not valid JSON.'] }),
);

it('pins a quote that lacks its Markdown marks, or some of them', async () => {
  const { run } = setUp(
    '# Plan\n\nStore **the tokens** in `localStorage`, as [the guide](a.md)\nsays.\n\n- _Retry_ twice\n- *Retry* twice\n',
  );
  const quotes = ['Store the tokens in localStorage', 'tokens in `localStorage`, as', 'guide says'];
  const { live } = await run(
    scripted([
      critiqueOf(
        ...quotes.map((quote) => finding(quote, 'No.')),
        finding('Retry twice', 'The second.', { line: 7 }),
        finding('Retry twice', 'Which?'),
      ),
    ]),
  );
  expect(threadViews(live).map(({ quote }) => quote)).toEqual([
    'Store **the tokens** in `localStorage`',
    'tokens** in `localStorage`, as',
    'guide](a.md)\nsays',
    '*Retry* twice',
    undefined,
  ]);
});

it('does not bring back a rejected finding, and says so', async () => {
  const { run, sandbox, store } = setUp();
  const { live } = await run(scripted([CRITIQUE]));
  new Reviewer(store, live.review.id).say('[reject C2: we have cover]');
  ruleOnFinding(live, 't3', 'rejected');
  sandbox.write('plan.md', `Intro.\n\n${PLAN}`);
  const model = scripted([
    critiqueOf(
      finding('on Friday.', 'Nobody is on call then.', { type: 'gap' }),
      finding('Keep them forever', 'They never expire.'),
      finding('Ship on Friday', 'The audit ends a week later.'),
      finding('Log it', 'Nobody is on call.'),
    ),
  ]);
  const second = await run(model);
  expect(model.asked[0].prompt).toContain(
    '- On "Ship on Friday": Nobody is on call. My reason: we have cover',
  );
  expect(threadViews(second.live).slice(3)).toMatchObject([
    { finding: { label: 'C4' }, quote: 'Ship on Friday' },
    { finding: { label: 'C5' }, quote: 'Log it' },
  ]);
  expect(second.critique.assessment).toContain('left out: C2 and C3, which you rejected.');
});

it('says why a typed ruling cannot be taken', async () => {
  const { live } = await setUp().run(scripted([CRITIQUE]));
  expect(typedRulings(live.review, '[accept C1, C9] [revise C2] [reject C3]')).toMatchObject({
    said: ['C3 rejected'],
    problems: ['There is no finding C9.', 'Say how, as in [revise C2: do this instead].'],
  });
});
