import fs from 'node:fs';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { MAX_THREADS, MEGABYTE } from '../../src/core/limits';
import { readImageUrl } from '../../src/workspace/images';
import { PNG } from '../support/checklists';
import { claudePayload } from '../support/claude-payloads';
import { Repository } from '../support/repository';
import { CLI } from '../support/sandbox';
import { PLAN, useSandbox } from '../support/use-sandbox';

const HEAP_MB = 200;
/** Buffers lie outside the heap, so the whole process has a cap too. */
const PROCESS_MB = 500;
const HUGE = 1500 * MEGABYTE;
const NOTE_PEAK = `process.on('exit', () => require('fs').writeFileSync(__dirname + '/peak', String(process.resourceUsage().maxRSS)));`;

/** A sandbox whose commands run under those caps. */
function useCapped(files?) {
  const sandbox = useSandbox(files);
  const command = [
    process.execPath,
    `--max-old-space-size=${HEAP_MB}`,
    '-r',
    sandbox.write('../peak.cjs', NOTE_PEAK),
    CLI,
  ];
  return {
    sandbox,
    async run(args, input?) {
      const result = await sandbox.run(args, { command, input, env: { SIGNOFF_DEBUG: '1' } });
      expect(Number(sandbox.read('../peak')) / 1024).toBeLessThan(PROCESS_MB);
      return result;
    },
    /** It takes no room on the disk. */
    sparse: (name, size, head = '') => fs.truncateSync(sandbox.write(name, head), size),
  };
}

function endless() {
  const chunk = Buffer.alloc(65_536, 'x');
  return new Readable({
    read() {
      this.push(chunk);
    },
  });
}

/** One line on stderr, and so no stack trace. */
const refusal = (words, code = 1) => ({
  code,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^.*${words}.*\n$`)),
});
const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`;
const planOf = (sandbox, tool_input) =>
  claudePayload(sandbox, 'PermissionRequest', { tool_name: 'ExitPlanMode', tool_input });
const toolCall = (id, name, json) =>
  `{"jsonrpc":"2.0","id":${id},"method":"tools/call","params":{"name":"${name}","arguments":${json}}}\n`;

describe('a document', () => {
  it.each([['review plan.md big.md --no-wait'], ['comment --review r --batch big.md']])(
    'is refused unread by `%s`',
    async (line) => {
      const { sandbox, run, sparse } = useCapped();
      sparse('big.md', HUGE);
      expect(await run(line.split(' '))).toEqual(
        refusal('big.md is too large: 1500 MB, and the document limit is 10 MB'),
      );
      expect(sandbox.store.list()).toEqual([]);
    },
  );

  it.each([['checklist -'], ['comment --review r --batch -']])(
    'that never ends is refused by `%s`',
    async (line) => {
      expect(await useCapped().run(line.split(' '), endless())).toEqual(
        refusal('over 10 MB, and the document limit is 10 MB'),
      );
    },
  );

  it('may have exactly 10 MB', async () => {
    const { sandbox, run } = useCapped();
    const text = 'A line of the plan, of a usual length.\n'.repeat(300_000).slice(0, 10 * MEGABYTE);
    sandbox.write('plan.md', text);
    expect(await run(['review', 'plan.md', '--no-wait'])).toMatchObject({ code: 0 });
    const items = Array(5000).fill({ check: 'A', description: 'x'.repeat(2000) });
    const checklist = JSON.stringify({ title: 'T', items }).padEnd(10 * MEGABYTE);
    expect(await run(['checklist', '-', '--no-wait'], checklist)).toMatchObject({ code: 0 });
  });
});

it('has a hook leave the decision to the agent, and name the limit under SIGNOFF_DEBUG', async () => {
  const { sandbox, run } = useCapped();
  sandbox.announceWindow();
  for (const [input, words] of [
    [endless(), 'hook payload limit is 20 MB'],
    [planOf(sandbox, { plan: 'x'.repeat(10 * MEGABYTE + 1) }), 'document limit is 10 MB'],
    [nested(5 * MEGABYTE), 'nesting limit of 100'],
  ])
    expect(await run(['hook', 'claude'], input)).toEqual(refusal(words, 0));
  expect(sandbox.store.list()).toEqual([]);

  const largest = claudePayload(sandbox, 'SessionStart').padEnd(20 * MEGABYTE);
  expect(await run(['hook', 'claude'], largest)).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(sandbox.store.sessions.get({ agent: 'claude', session: 'session-1' })).toBeDefined();
});

it('names the limit to an MCP client, and ends at a message that never does', async () => {
  const { run, sparse } = useCapped();
  sparse('big.md', HUGE);
  const long = 'x'.repeat(10 * MEGABYTE + 1);
  const calls = [
    toolCall(1, 'review', '{"files":["big.md"]}'),
    toolCall(2, 'checklist', `{"checklist":{"title":"${long}"}}`),
    toolCall(3, 'comment', `{"file":"plan.md","text":"${long}"}`),
    toolCall(4, 'checklist', `{"checklist":{"items":${nested(20_000)}}}`),
  ];
  const input = Readable.from(
    (async function* () {
      yield* calls;
      yield* endless();
    })(),
  );
  const { stdout, ...ending } = await run(['mcp'], input);
  const replies = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(
    replies
      .sort((a, b) => a.id - b.id)
      .map(({ result }) => /\w+ limit \w+ \d+/.exec(result.content[0].text)?.[0]),
  ).toEqual([...Array(3).fill('document limit is 10'), 'nesting limit of 100']);
  expect({ stdout: '', ...ending }).toEqual(refusal('MCP message limit is 20 MB'));
});

it('exports an image of 20 MB, and leaves a larger one unread', async () => {
  const { sandbox, run, sparse } = useCapped({ 'plan.md': '![A](a.png) ![B](b.png)\n' });
  sparse('a.png', 20 * MEGABYTE, PNG);
  sparse('b.png', HUGE, PNG);
  expect(await run(['export', 'plan.md', '--out', 'out.html'])).toMatchObject({ code: 0 });
  expect(sandbox.read('out.html').match(/"\w\.png":"data:/g)).toEqual(['"a.png":"data:']);
  await expect(readImageUrl(sandbox.path('b.png'), 'b.png')).rejects.toThrow(
    'image limit is 20 MB',
  );
});

it.each([
  ['Markdown', 'detect -', `${'> '.repeat(MEGABYTE)}a`],
  ['a widget', 'lint -', `\`\`\`signoff:form\na: ${nested(MEGABYTE)}\n\`\`\``],
  ['JSON', 'checklist -', `{"a": ${nested(MEGABYTE)}}`],
  ['a batch', 'comment --review r --batch -', nested(MEGABYTE)],
])('refuses %s past the nesting limit', async (_name, line, input) => {
  const { code, stdout, stderr } = await useCapped().run(line.split(' '), input);
  expect([code, stdout + stderr]).toEqual([1, expect.stringContaining('nesting limit of 100')]);
});

it('takes 10,000 threads, and not one more', async () => {
  const { run } = useCapped({ 'plan.md': PLAN });
  const { id } = JSON.parse((await run(['review', 'plan.md', '--no-wait', '--json'])).stdout);
  const batch = (count) =>
    run(
      ['comment', '--review', id, '--batch', '-'],
      JSON.stringify(Array(count).fill({ file: 'plan.md', text: 'x', line: 1 })),
    );
  expect(JSON.parse((await batch(MAX_THREADS)).stdout).ids).toHaveLength(MAX_THREADS);
  expect(await batch(1)).toEqual(refusal('10001 threads, and the thread limit is 10000'));
});

it('lists a huge and a binary changed file without reading them', async () => {
  const { sandbox, run, sparse } = useCapped();
  Repository.init(sandbox, { 'data.csv': 'a\n' });
  sparse('data.csv', HUGE);
  sparse('build.iso', HUGE);
  sandbox.write('a.png', PNG);
  const { id } = JSON.parse((await run(['review', '--changes', '--no-wait', '--json'])).stdout);
  const { subjects } = JSON.parse((await run(['show', id, '--json'])).stdout);
  expect(subjects[0].files.map(({ path }) => path)).toEqual(['a.png', 'build.iso', 'data.csv']);
});
