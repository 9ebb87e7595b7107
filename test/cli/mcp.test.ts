import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it, onTestFinished } from 'vitest';
import * as z from 'zod/mini';
import manifest from '../../package.json';
import { TOOLS } from '../../src/app/calls/tools';
import { Repository } from '../support/repository';
import { askedReviews, Reviewer } from '../support/review';
import { CLI } from '../support/sandbox';
import { until } from '../support/until';
import { PLAN, useSandbox } from '../support/use-sandbox';

async function connect(sandbox) {
  const client = new Client({ name: 'codex-mcp-client', version: '1' });
  const server = {
    command: process.execPath,
    args: [CLI, 'mcp'],
    cwd: sandbox.workspace,
    env: sandbox.env,
  };
  await client.connect(new StdioClientTransport(server));
  onTestFinished(() => client.close());
  const call = async (name, input, options?) => {
    const { content, isError } = await client.callTool(
      { name, arguments: input },
      undefined,
      options,
    );
    return (isError ? 'Error: ' : '') + content[0].text;
  };
  const waiting = () => until('the tool to wait', () => askedReviews(sandbox.store)[0]?.caller);
  return { client, call, waiting };
}

it('asks for a review, waits in turns, and takes comments and replies, with no way to a verdict', async () => {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  const { client, call, waiting } = await connect(sandbox);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual([
    'review',
    'checklist',
    'wait',
    'threads',
    'comment',
    'reply',
    'schema',
  ]);
  expect(tools[0].inputSchema.properties.files.description).toContain('A plan');

  expect(await call('review', { files: ['plan.md'] })).toContain('no VS Code window');
  const [{ id }] = sandbox.store.list();
  sandbox.announceWindow();
  expect(await call('wait', { id, waitSeconds: 0.05 })).toBe(
    `No verdict yet, so do not go ahead. Call \`wait\` with {"id":"${id}"} to go on waiting.`,
  );
  expect(await call('wait', { id, verdict: 'approved' })).toMatch(/^Error: .*verdict/s);
  expect(await call('comment', { file: 'plan.md', line: 1, text: 'Is this too much?' })).toBe(
    `Added t1 to review ${id}.`,
  );

  const result = call('wait', { id });
  expect(await waiting()).toMatchObject({ name: 'Codex', review: id });
  new Reviewer(sandbox.store, id).say('Split it.').decide('changes-requested');
  expect(await result).toMatch(/changes requested[^]*Split it\./);
  expect(await call('reply', { thread: 't2', text: 'Done.', resolve: true })).toContain(
    'call it fixed',
  );
  expect(JSON.parse(await call('threads', { id }))).toMatchObject({
    threads: [
      { source: 'Codex' },
      { resolved: false, claimedFixed: true, replies: [{ text: 'Done.' }] },
    ],
    rounds: [{ delivery: { outcome: 'delivered', detail: 'Codex' } }],
  });
});

it('keeps a verdict for the next call when one is cancelled or the client goes', async () => {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  sandbox.announceWindow();
  const { client, call, waiting } = await connect(sandbox);
  const gone = () => until('the wait to end', () => sandbox.store.presence.callers().length === 0);
  const stop = new AbortController();
  const cancelled = call('review', { files: ['plan.md'] }, { signal: stop.signal }).catch(String);
  const { review: id } = await waiting();
  stop.abort();
  await Promise.all([cancelled, gone()]);
  const closed = call('wait', { id }).catch(String);
  await waiting();
  await Promise.all([client.close(), closed, gone()]);

  new Reviewer(sandbox.store, id).say('Keep it short.').decide('approved');
  expect(await (await connect(sandbox)).call('wait', { id })).toMatch(
    /approved[^]*Keep it short\./,
  );
});

it('opens changes and a checklist, gives schemas, and names what is wrong with a call', async () => {
  const sandbox = useSandbox();
  Repository.init(sandbox, { 'a.ts': 'one();\n' });
  sandbox.write('a.ts', 'two();\n');
  sandbox.announceWindow();
  const { call } = await connect(sandbox);
  expect(await call('review', { changes: true, waitSeconds: 0 })).toMatch(
    /^No verdict yet[^]*1 changed file/,
  );
  const checklist = { title: 'Saving', items: [{ check: 'It saves' }] };
  expect(await call('checklist', { checklist, waitSeconds: 0 })).toContain('No verdict yet');
  expect(sandbox.store.list()[0].checklist.tally.total).toBe(1);
  expect(JSON.parse(await call('schema', {})).map(({ name }) => name)).toContain('rig');
  expect(JSON.parse(await call('schema', { widget: 'form' })).title).toBe('signoff:form');

  for (const [tool, input, cause] of [
    ['review', {}, 'either `files` or `changes: true`'],
    ['review', { files: ['gone.md'] }, 'gone.md'],
    ['checklist', { checklist: { title: 'T', items: [{}] } }, 'items[0].check'],
    ['wait', { id: '../x' }, 'There is no review'],
    ['reply', { thread: 't99', text: 'Hm' }, 't99'],
  ]) {
    const said = await call(tool, input);
    expect([said.startsWith('Error: '), said]).toEqual([true, expect.stringContaining(cause)]);
  }
});

it("declares the same tools to VS Code's chat", () => {
  const declared = manifest.contributes.languageModelTools;
  expect(declared).toHaveLength(4);
  for (const { name, modelDescription, inputSchema } of declared) {
    const { description, input } = TOOLS[name.replace('signoff_', '')];
    expect([modelDescription, inputSchema]).toEqual([
      description,
      { ...z.toJSONSchema(input), $schema: undefined },
    ]);
  }
});
