import fs from 'node:fs';
import { expect, it } from 'vitest';
import { saveAnswer, widgetsOf } from '../../src/app/answers';
import { ADD_AGENT, useModel } from '../support/agents';
import { DISAGREEMENT, planThat, PROJECT, TASK } from '../support/drafts';
import { Repository } from '../support/repository';
import { askedReviews } from '../support/review';
import { until } from '../support/until';
import { useSandbox } from '../support/use-sandbox';

const PLAN = ['plan', TASK, '--agents', 'claude,codex', '--json'];
const say = (text) => ({ text });
const hang = () => new Promise(() => {});

/** Claude Code and Codex, connected to Signoff, each with a scripted model of its own. */
async function withAgents(claudeSteps, codexSteps) {
  const sandbox = useSandbox({});
  const repository = Repository.init(sandbox, PROJECT);
  const [claude, codex] = [await useModel(claudeSteps), await useModel(codexSteps)];
  ADD_AGENT.claude(sandbox, claude);
  ADD_AGENT.codex(sandbox, codex);
  await sandbox.run(['install', 'all']);
  return { sandbox, repository, claude: claude.requests, codex: codex.requests };
}

const processes = () =>
  fs.readdirSync('/proc').flatMap((pid) => {
    try {
      const [, state, parent, group] = /\) (\S) (\d+) (\d+)/.exec(
        fs.readFileSync(`/proc/${pid}/stat`, 'utf8'),
      );
      const command = fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      return state === 'Z'
        ? []
        : { pid: Number(pid), parent: Number(parent), group: Number(group), command };
    } catch {
      return [];
    }
  });
const agentOf = (child, name) =>
  processes().find(({ parent, command }) => parent === child.pid && command.includes(name)).pid;

it('drafts, reviews, merges, takes feedback and is approved, and leaves the tree as it was', async () => {
  const write = { tool: 'Write', input: { file_path: 'written.txt', content: 'x' } };
  const touch = { tool: 'exec_command', input: { cmd: 'touch touched.txt' } };
  const { sandbox, repository, claude, codex } = await withAgents(
    [
      ...[
        write,
        say(planThat('First way.')),
        say('The other forgets to sign out.'),
        say(planThat('Both ways.', DISAGREEMENT)),
      ],
      ...[say(planThat('First way, signed.')), say('Fine now.'), say(planThat('Signed, at last.'))],
    ],
    [
      ...[touch, say(planThat('Second way.')), say('The other has no flags.')],
      ...[say(planThat('Second way, signed.')), say('Fine too.')],
    ],
  );
  const { store } = sandbox;
  const before = repository.fingerprint();
  sandbox.announceWindow();
  const { result } = sandbox.start(PLAN);
  const reviewed = async (words) => {
    const { reviewer } = await until('a plan', () => askedReviews(store)[0], 90_000);
    expect(reviewer.live.documents[0].current.text).toContain(words);
    return reviewer;
  };

  const first = await reviewed('Both ways.');
  for (const asked of [claude[0], codex[0]])
    expect(asked).toMatch(
      /Keep session tokens in a cookie[^]*- src\/session\.ts: .*\n- src\/jar\.ts: Imported by/,
    );
  const last = (request, opening) => request.slice(request.lastIndexOf(opening));
  const [byClaude, byCodex] = [claude[2], codex[2]].map((request) =>
    last(request, 'Others have drafted'),
  );
  expect([byClaude.match(/\w+ way/g), byCodex.match(/\w+ way/g)]).toEqual([
    ['Second way'],
    ['First way'],
  ]);
  const merge = last(claude[3], 'Merge these plans');
  for (const words of [
    'First way.',
    'Second way.',
    'forgets to sign out',
    'has no flags',
    ':::question',
  ])
    expect(merge).toContain(words);
  for (const prompt of [byClaude, byCodex, merge])
    expect(prompt.slice(0, prompt.search(/which model or agent you are/))).not.toMatch(
      /claude|codex/i,
    );
  expect(claude[3].match(/First way/g)).toHaveLength(1);

  const { live } = first;
  const [{ file, current }] = live.documents;
  const [{ key, spec }] = widgetsOf(live, file);
  const [{ id: question, choices }] = spec.questions;
  saveAnswer(live, {
    key,
    file,
    revision: current.revision,
    entries: [[question, { choices: [choices[1].value] }]],
  });
  const text = current.text;
  fs.writeFileSync(file, text.replace('Both ways.', 'Both ways, in my words.'));
  live.recordEdit(file, text);
  first.say('Sign the cookie.', { on: 'Both ways' }).decide('changes-requested');

  const second = await reviewed('Signed, at last.');
  for (const [request, own] of [
    [claude[4], 'First way.'],
    [codex[3], 'Second way.'],
  ]) {
    expect(request.slice(0, request.indexOf('Others have drafted'))).toContain(own);
    expect(last(request, 'Revise the')).toMatch(
      /Sign the cookie\.[^]*A week[^]*\+Both ways, in my words\./,
    );
  }
  second.say('Ship it behind a flag.').decide('approved');
  const { code, stdout } = await result;
  const { id, ...approved } = JSON.parse(stdout);
  expect([code, approved]).toMatchObject([
    0,
    { verdict: 'approved', turn: 2, tokens: expect.any(Number) },
  ]);
  expect(approved.plan).toMatch(/Signed, at last\.[^]*Ship it behind a flag\./);
  expect(fs.statSync(file).mode & 0o222).toBe(0);

  const status = await sandbox.json(['plan', 'status']);
  expect(status).toMatchObject({
    id,
    state: 'approved',
    usage: { outputTokens: 12 },
  });
  // Claude Code prices each of its seven requests the same, and Codex none.
  const { cost, outputTokens } = status.turns[0].steps.find(({ stage }) => stage === 'merge').usage;
  expect([outputTokens, status.usage.cost / cost]).toEqual([1, expect.closeTo(7)]);
  expect(fs.readFileSync(status.turns[0].steps[0].log, 'utf8')).toMatch(
    /=== Sent to [^]*"type":[^]*=== Its reply/,
  );
  expect((await sandbox.run(['plan', 'diff'])).stdout).toMatch(
    /^-Both ways\.\n(?:.*\n)*\+Signed, at last\./m,
  );
  expect(await sandbox.json(['plan', 'clean'])).toEqual({ ids: [id], removed: 20 });
  expect((await sandbox.json(['plan', 'continue', id])).plan).toBe(approved.plan);
  expect([claude.length, codex.length]).toEqual([7, 5]);
  expect(repository.fingerprint()).toEqual(before);
  expect(store.sessions.list({ withEnded: true })).toEqual([]);
});

it('goes on without an agent that is killed midway, and names it', async () => {
  const { sandbox, codex } = await withAgents([say(planThat('First way.'))], [hang]);
  const { child, result } = sandbox.start([...PLAN, '--no-wait']);
  await until('Codex to be at work', () => codex[0]);
  process.kill(agentOf(child, 'codex'), 'SIGKILL');
  const { code, stdout, stderr } = await result;
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/No draft from Codex\. .*it was killed/),
  ]);
  expect(fs.readFileSync(JSON.parse(stdout).path, 'utf8')).toBe(planThat('First way.'));
});

it('ends every agent when it is cancelled, and after a crash pays for no finished draft again', async () => {
  const { sandbox, claude, codex } = await withAgents(
    [say(planThat('First way.')), say('A review.'), say(planThat('Both ways.'))],
    [hang, hang, say(planThat('Second way.')), say('Another review.')],
  );
  const drafts = async () => (await sandbox.json(['plan', 'status'])).turns[0].steps.length;
  const cancelled = sandbox.start(PLAN);
  await until('one draft', async () => codex[0] && (await drafts()) === 1);
  const group = agentOf(cancelled.child, 'codex');
  expect(await sandbox.run(['plan', 'continue', '--no-wait'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('being drafted already'),
  });
  cancelled.child.kill('SIGINT');
  expect(await cancelled.result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Cancelled.'),
  });
  await until('its processes to end', () => !processes().some((each) => each.group === group));

  const crashed = sandbox.start(PLAN);
  await until('Codex to be at work again', () => codex[1]);
  const orphan = agentOf(crashed.child, 'codex');
  crashed.child.kill('SIGKILL');
  process.kill(-orphan, 'SIGKILL');
  await crashed.result;
  expect((await sandbox.json(['plan', 'list']))[0].state).toBe('unfinished');

  const { code, stdout } = await sandbox.run(['plan', 'continue', '--json']);
  expect([code, claude.length]).toEqual([3, 3]);
  expect(fs.readFileSync(JSON.parse(stdout).path, 'utf8')).toContain('Both ways.');
});
