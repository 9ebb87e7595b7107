import fs from 'node:fs';
import { expect, it } from 'vitest';
import { saveAnswer, widgetsOf } from '../../src/app/answers';
import { recordDelivery } from '../../src/app/deliver';
import { discover } from '../../src/app/discover/discover';
import { runTurns } from '../../src/app/drafting/run';
import { draftingView, statusOf, takeInterrupted } from '../../src/app/drafting/status';
import { cleanTask, lockPlan, openTask, withDrafters } from '../../src/app/drafting/tasks';
import { previewPacket } from '../../src/app/packets';
import { faultsIn, isPlan, planIn } from '../../src/core/drafting/plan-text';
import { begunTasks } from '../../src/store/tasks';
import { scripted } from '../support/critiques';
import { DISAGREEMENT, planThat, PROJECT, TASK } from '../support/drafts';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

const agent = (name, ...replies) => scripted(replies, { id: name, name });
const hang = () => new Promise(() => {});

function useTask(models, wish = {}) {
  const sandbox = useSandbox(PROJECT);
  const { store, workspace: root } = sandbox;
  const task = openTask(store, { root, task: TASK, ...wish }, models);
  return {
    sandbox,
    task,
    run: (options = {}, open = task) =>
      runTurns(open, { models, window: () => undefined, mayRunGit: false, ...options }),
    plan: () => fs.readFileSync(task.folder.planFile, 'utf8'),
    reviewer: () => new Reviewer(store, task.folder.id),
    problems: () => draftingView(new Reviewer(store, task.folder.id).live).problems,
  };
}

it('needs one call of one model, which is shown the files that it cannot read', async () => {
  const only = agent(
    'Only',
    `Here it is:\n\n\`\`\`markdown\n${planThat('Do it.')}\`\`\`\nGood luck!`,
  );
  const { run, plan, problems } = useTask([only]);
  await run();
  expect([plan(), problems(), only.asked.length]).toEqual([planThat('Do it.'), [], 1]);
  expect(only.asked[0].prompt).toContain('localStorage.token = token');
  expect(only.asked[0].mayEdit).toBeUndefined();
});

it('names those that fail, hang or say nothing, and has another merge when the first cannot', async () => {
  const { run, plan, problems } = useTask([
    agent('Failing', new Error('Out of quota.')),
    agent('Hanging', hang),
    agent('Silent', ' \n'),
    agent('Tiring', planThat('One.'), 'A review.', new Error('Overloaded.')),
    agent('Steady', planThat('Two.'), 'A review.', planThat('Merged.')),
  ]);
  await run({ timeoutMs: 500 });
  expect(plan()).toContain('Merged.');
  expect(problems().sort()).toEqual([
    'No draft from Failing. Out of quota.',
    expect.stringContaining('No draft from Hanging. Hanging did not answer within 0.5 seconds'),
    expect.stringContaining('No draft from Silent. Silent gave an empty reply'),
    'No merge from Tiring. Overloaded.',
  ]);
});

it('falls back to a draft when nobody can merge, and fails only with no draft at all', async () => {
  const down = new Error('Down.');
  const models = [
    agent('One', down, planThat('One.'), down),
    agent('Two', down, planThat('Two.'), down),
  ];
  const { run, plan, problems, task } = useTask(models);
  await expect(run()).rejects.toThrow(/No agent gave a plan\. No draft from \w+\. Down\./);
  expect(statusOf(task).state).toBe('unfinished');
  await run();
  expect([plan(), problems().at(-1)]).toEqual([
    planThat('One.'),
    'This is the draft of One, unmerged.',
  ]);
});

it('has a plan in the wrong form mended once, and keeps the better of the two', async () => {
  const mending = useTask([agent('A', '# Plan\n\nJust do it.', planThat('Mended.'))]);
  await mending.run();
  expect([mending.plan(), mending.problems()]).toEqual([planThat('Mended.'), []]);
  const stubborn = useTask([agent('A', '# Plan\n\nEdit `src/jar.ts`.', 'Sorry.')]);
  await stubborn.run();
  expect([stubborn.plan(), stubborn.problems()]).toEqual([
    '# Plan\n\nEdit `src/jar.ts`.\n',
    [expect.stringContaining('does not say how to verify')],
  ]);
  expect(faultsIn(planThat('x', '```signoff:form\nfields: 1\n```\n'))).toContainEqual(
    expect.stringContaining('is broken'),
  );
});

it('keeps what the person wrote during a turn for their next feedback, and never replaces an approved plan', async () => {
  const editing = () => (
    fs.appendFileSync(task.folder.planFile, '\nA late thought.\n'),
    planThat('Second.')
  );
  const approving = () => (reviewer().decide('approved'), planThat('Third.'));
  const { run, plan, task, reviewer, sandbox } = useTask([
    agent('A', planThat('First.'), editing, approving),
  ]);
  await run();
  reviewer().say('More.').decide('changes-requested');
  for (let twice = 0; twice < 2; twice++) task.folder.addTurn({ round: 1, feedback: 'More.' });
  await run();
  expect([plan(), statusOf(task).turns.length]).toEqual([planThat('Second.'), 2]);
  expect(previewPacket(reviewer().live, 'changes-requested')).toContain('+A late thought.');

  task.folder.addTurn({ round: 2, feedback: 'Yet more.' });
  await run();
  expect([plan(), statusOf(task).state]).toEqual([planThat('Second.'), 'approved']);
  expect(lockPlan(reviewer().live).text).toMatch(/^# Tokens[^]*Second\.[^]*A late thought/);
  const again = openTask(sandbox.store, { root: sandbox.workspace, task: TASK }, [agent('A')]);
  expect(again.folder.id).not.toBe(task.folder.id);
  cleanTask(again);
  expect(fs.existsSync(again.folder.path)).toBe(false);
});

it('gives the agents an edit that came after the feedback, and stops them at an approval', async () => {
  const edit = (words) => fs.appendFileSync(task.folder.planFile, `\n${words}\n`);
  const only = agent(
    'A',
    planThat('First.'),
    new Error('Down.'),
    () => (
      edit('During the turn.'),
      task.folder.addTurn({ round: 2, feedback: 'Queued.' }),
      planThat('Second.')
    ),
    () => (reviewer().decide('approved'), hang()),
  );
  const { run, task, reviewer } = useTask([only]);
  await run();
  task.folder.addTurn({ round: 1, feedback: 'More.' });
  await expect(run()).rejects.toThrow('Down.');
  edit('After the failure.');
  await run();
  expect(only.asked[2].prompt).toContain('+After the failure.');
  expect(only.asked[3].prompt).toMatch(/Queued\.[^]*\+During the turn\./);
  expect(only.asked[3].signal.aborted).toBe(true);
});

it('names to no agent a file that has been ignored since the search, and says what it cut short', async () => {
  const small = scripted([planThat('Done.')], { mostInput: 4000 });
  const { run, sandbox, problems } = useTask([small]);
  sandbox.write('src/session.ts', `${PROJECT['src/session.ts']}${'// More.\n'.repeat(600)}`);
  await discover(sandbox.store, { root: sandbox.workspace, task: TASK });
  sandbox.write('.gitignore', 'jar.ts\n');
  await run();
  expect(small.asked[0].prompt.match(/^- src\S+/gm)).toEqual(['- src/session.ts:']);
  expect(problems()).toEqual(['Scripted has a limit, and saw only the start of: src/session.ts.']);
});

it('merges given plans with one call, and goes on with other agents', async () => {
  const [first, second] = [
    agent('First', new Error('Down.')),
    agent('Second', planThat('Merged.')),
  ];
  const sources = ['one', 'two'].map((name) => ({
    name: `${name}.md`,
    text: planThat(`Way ${name}.`),
  }));
  const { run, plan, task } = useTask([first], { task: 'Prefer the second', sources });
  await expect(run()).rejects.toThrow('No merge from First');
  await run({ models: [second] }, withDrafters(task, [second]));
  expect([plan(), second.asked.length]).toEqual([planThat('Merged.'), 1]);
  expect(second.asked[0].prompt).toMatch(/Prefer the second[^]*"one\.md"[^]*Way one[^]*Way two/);
});

it.each([
  ['# A\n\n```sh\nls\n```', '# A\n\n```sh\nls\n```\n'],
  ['````md\r\n# A\r\n```sh\r\nls\r\n```\r\n````', '# A\n```sh\nls\n```\n'],
  ['Run:\n```sh\n# a comment\n```', 'Run:\n```sh\n# a comment\n```\n'],
  ['---\nstatus: draft\n---\n# A', '---\nstatus: draft\n---\n# A\n'],
])('finds the plan in %j', (reply, plan) => expect(planIn(reply)).toBe(plan));

const WITH_CODE = planThat(
  'Run:\n\n```sh\nls\n```\n\nThen:\n\n  ```\n  # bare\n  ```\n\nThat is all.',
);
it.each([
  ['is never closed', `Here:\n\`\`\`markdown\n${WITH_CODE}`],
  ['is closed', `\`\`\`markdown\n${WITH_CODE}\`\`\`\nGood luck!`],
  ['is followed by another block', `\`\`\`md\n${WITH_CODE}\`\`\`\nNow:\n\`\`\`sh\nls\n\`\`\``],
  ['is longer, before notes', `\`\`\`\`md\n${WITH_CODE}\`\`\`\`\n## Notes\nNone.`],
])('keeps all of a plan with code blocks, in a fence that %s', (_name, reply) =>
  expect(planIn(reply)).toBe(WITH_CODE),
);

it('unwraps a plan that has front matter, and cuts none at a block that it leaves open', () => {
  expect(planIn('```md\n---\nstatus: draft\n---\n# A\n```')).toBe('---\nstatus: draft\n---\n# A\n');
  expect(planIn('```md\n# A\n```\nls\n## B')).toBe('# A\n```\nls\n## B\n');
});

const QUESTION = 'Before I merge: should `src/session.ts` keep the old key?';

it.each([
  [QUESTION, false],
  [`# A question\n\n${QUESTION}\n\n1. Yes\n2. No`, false],
  ['I cannot help with that.', false],
  ['1. Modify `src/session.ts`\n2. Run the tests', true],
  [`${planThat('Do it.')}\nShall I go on?`, true],
])('takes %j for a plan: %s', (text, expected) => expect(isPlan(text)).toBe(expected));

it('counts a merge that only asks a question as failed, and never builds on it', async () => {
  const asking = (name) => agent(name, planThat(`${name}.`), 'A review.', QUESTION);
  const next = useTask([asking('One'), agent('Two', planThat('Two.'), 'Ok.', planThat('Merged.'))]);
  await next.run();
  expect([next.plan(), next.problems()]).toEqual([
    planThat('Merged.'),
    [`No merge from One. Its reply is no plan: “${QUESTION}”`],
  ]);
  const none = useTask([asking('One'), asking('Two')]);
  await none.run();
  expect([none.plan(), none.problems().length]).toEqual([planThat('One.'), 3]);
});

it('keeps the last plan when the only agent answers feedback with a question', async () => {
  const only = agent('A', planThat('First.'), QUESTION, QUESTION, QUESTION, planThat('Second.'));
  const { run, plan, task } = useTask([only]);
  await run();
  task.folder.addTurn({ round: 1, feedback: 'More.' });
  await expect(run()).rejects.toThrow('Its reply is no plan');
  expect([plan(), statusOf(task).state]).toEqual([planThat('First.'), 'unfinished']);
  await run();
  expect([only.asked[3].prompt, plan()]).toEqual([
    expect.stringContaining('First.'),
    planThat('Second.'),
  ]);
});

it('tells once of a run whose process ended, and of none that runs, failed or was cancelled', async () => {
  const stop = new AbortController();
  const interrupted = (folder = sandbox.workspace) =>
    takeInterrupted(sandbox.store, [folder]).map(({ folder: { id } }) => id);
  const whileRunning = [];
  const { sandbox, task, run } = useTask([
    agent('A', new Error('Down.'), () => {
      whileRunning.push(begunTasks(sandbox.store.home), interrupted());
      stop.abort();
      return hang();
    }),
  ]);
  await expect(run()).rejects.toThrow('Down.');
  expect(interrupted()).toEqual([]);
  await expect(run({ signal: stop.signal })).rejects.toThrow('Cancelled.');
  expect([whileRunning, interrupted()]).toEqual([[[task.folder.id], []], []]);

  task.folder.noteRunning();
  expect([interrupted(sandbox.store.home), interrupted(), interrupted()]).toEqual([
    [],
    [task.folder.id],
    [],
  ]);
});

it('hands over the answers of earlier rounds that the approved plan still shows', async () => {
  const asking = (words) => planThat(words, DISAGREEMENT);
  const handedOver = async (second, atApproval?) => {
    const { run, task, reviewer } = useTask([agent('A', asking('First.'), second)]);
    const choose = (choice) => {
      const { live } = reviewer();
      const [{ file, current }] = live.documents;
      const [{ key, spec }] = widgetsOf(live, file);
      const entries = [[spec.questions[0].id, { choices: [choice] }]];
      saveAnswer(live, { key, file, revision: current.revision, entries });
    };
    await run();
    choose('A week');
    const { live } = reviewer().decide('changes-requested');
    recordDelivery(live, live.review.decisions, {
      route: 'agent',
      outcome: 'delivered',
      detail: '',
    });
    task.folder.addTurn({ round: 1, feedback: 'A week.' });
    await run();
    if (atApproval) choose(atApproval);
    const { file, text } = lockPlan(reviewer().decide('approved').live);
    expect(fs.readFileSync(file, 'utf8')).toBe(text);
    return text.split('\n---\n')[1];
  };
  expect(await handedOver(asking('Second.'))).toMatch(/earlier rounds[^]*cookie last[^]*A week/);
  expect((await handedOver(asking('Second.'), 'A session')).match(/A week|A session/g)).toEqual([
    'A session',
  ]);
  expect(await handedOver(planThat('It lasts a week.'))).toBeUndefined();
});
