import { spawn } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { linesBefore, linesFrom } from '../../src/app/sessions/lines';
import { commandOf, markOf } from '../../src/workspace/processes';
import { agentsClient } from '../support/agents-page';
import { addBrokenClaude, prompt, reply, toolCall, useTranscripts } from '../support/transcripts';
import { until } from '../support/until';
import { useSandbox } from '../support/use-sandbox';

function setUp(host?) {
  const { sandbox, connect, write } = useTranscripts();
  connect();
  return { sandbox, write, page: agentsClient(sandbox, host) };
}

async function search(page, query) {
  const hits = [];
  for (;;) {
    const step = await page.call('search', { query, isLocal: false, attempt: query });
    hits.push(...step.hits);
    if (step.progress !== 'going') return { hits, progress: step.progress };
  }
}

it('reads the same whole lines in either direction, wherever its chunks end', () => {
  const sandbox = useSandbox({});
  const length = fc.constantFrom(0, 1, 5, 32_767, 32_768, 70_000);
  fc.assert(
    fc.property(fc.array(length, { maxLength: 6 }), fc.constantFrom('', '{"'), (lengths, rest) => {
      const lines = lengths.map((count) => `${'é'.repeat(count)}\n`);
      const file = sandbox.write('t.jsonl', lines.join('') + rest);
      const forwards = [...linesFrom(file, 0)];
      expect(forwards.map(({ text }) => text)).toEqual(lines);
      expect([...linesBefore(file, fs.statSync(file).size)].reverse()).toEqual(forwards);
    }),
    { numRuns: 40 },
  );
});

describe('the list', () => {
  it("has the person's sessions under their first prompt, the newest first", async () => {
    const { sandbox, write, page } = setUp();
    const cleared = prompt('<command-name>/clear</command-name><command-args></command-args>');
    write('old', [{ ...prompt('A caveat'), isMeta: true }, cleared, prompt('Add\nlogin')]);
    write('elsewhere', [prompt('Other work')], { cwd: sandbox.home, minutesAgo: 5 });
    write('own', [prompt('Critique this')]);
    write('subagent', [{ ...prompt('Look around'), isSidechain: true }]);
    write('--dangerously-skip-permissions', [prompt('An option for an id')]);
    sandbox.write('../home/.claude/projects/stray-file', '');
    sandbox.store.sessions.markOwn({ agent: 'claude', session: 'own' });

    expect(await page.list()).toMatchObject([
      { title: 'Other work', agent: 'Claude Code', state: 'ended' },
      { title: 'Add login', folder: sandbox.workspace },
    ]);
    expect(await page.list(true)).toMatchObject([{ key: 'claude:old' }]);
    expect(await page.call('list', { count: 1, isLocal: false })).toMatchObject({ hasMore: true });
    for (const key of ['claude:own', 'claude:../old', 'codex:old'])
      await expect(page.call('read', { key })).rejects.toThrow('This session is gone');
  });

  it('has only the sessions that an agent is connected for', async () => {
    const { sandbox, connect, write } = useTranscripts();
    const here = write('here', [prompt('Here')]);
    const elsewhere = write('elsewhere', [prompt('Elsewhere')], { cwd: sandbox.home });
    expect(await agentsClient(sandbox).list()).toEqual([]);
    connect(sandbox.workspace);
    const page = agentsClient(sandbox);
    expect(await page.list()).toMatchObject([{ key: here.key }]);
    await expect(page.said(elsewhere.key)).rejects.toThrow('This session is gone');
  });
});

describe('a conversation', () => {
  it('is read from its end in pieces, as it grows, and afresh once it is rewritten', async () => {
    const { write, page } = setUp();
    const texts = Array.from({ length: 200 }, (_, index) => `Message ${index}`);
    const { key, file, add } = write('long', texts.map(prompt));
    const read = async (place) => (await page.call('read', { key, ...place })).piece;
    const pieces = [await read({})];
    while (pieces[0].start > 0) pieces.unshift(await read({ before: pieces[0].start }));
    expect(pieces).toHaveLength(3);
    expect(pieces.flatMap(({ entries }) => entries.map(({ text }) => text))).toEqual(texts);

    add(reply('x'.repeat(9_000_000)), ...toolCall('1', 'Bash', {}, 'y'.repeat(9000)));
    fs.appendFileSync(file, '{"type":"user","mess');
    const huge = await read({ from: pieces.at(-1).end });
    expect(huge).toMatchObject({ entries: [{ kind: 'notice' }], isLast: false });
    const rest = await read({ from: huge.end });
    expect(rest).toMatchObject({ entries: [{ tool: 'Bash' }, { omitted: 1000 }], isLast: true });

    write('long', [prompt('Rewound')]);
    expect(await read({ from: rest.end })).toMatchObject({
      entries: [{ text: 'Rewound' }],
      isFresh: true,
    });
  });

  it('is searched for what was said, and not for how it is stored', async () => {
    const { write, page } = setUp();
    const { key } = write('one', [prompt('Hi'), reply('Use "C:\\Ünï" (a+b).')]);
    const { hits } = await search(page, '"c:\\ünï" (a+');
    expect(hits).toMatchObject([{ excerpt: ['Use ', '"C:\\Ünï" (a+', 'b).'] }]);
    const { piece } = await page.call('read', { key, from: hits[0].position });
    expect(piece.entries[0].id).toBe(hits[0].entry);
    expect(await search(page, 'assistant')).toEqual({ hits: [], progress: 'done' });
  });

  it('gives a search three matches at most, and all of them a hundred or so', async () => {
    const { write, page } = setUp();
    for (let index = 0; index < 40; index++) write(`s${index}`, Array(5).fill(prompt('Again')));
    const { hits, progress } = await search(page, 'again');
    expect([hits.length, progress]).toEqual([102, 'full']);
  });
});

describe('a running session', () => {
  /** A process that only sleeps, under a name of our choice. */
  async function running(name, host?, { started = undefined, session = 'live' } = {}) {
    const { sandbox, write, page } = setUp(host);
    const child = spawn(`${sandbox.bin}/sleep`, ['60'], { argv0: name, env: sandbox.env });
    onTestFinished(() => void child.kill());
    await until('it to start', () => commandOf(child.pid)[0] === name);
    const runner = { pid: child.pid, started: started ?? markOf(child.pid).started };
    const hear = (fields) =>
      sandbox.store.sessions.put({
        agent: 'claude',
        session,
        pids: [child.pid],
        runner,
        ...fields,
      });
    hear({ idle: false });
    return { ...write(session, [prompt('Go')]), page, child, hear };
  }

  it('has ended if another process has its id, which is never signalled', async () => {
    const { page, key, child } = await running('claude', {}, { started: '1' });
    expect(await page.list()).toMatchObject([{ state: 'ended' }]);
    await expect(page.call('quit', { key })).rejects.toThrow('cannot be sure');
    expect(markOf(child.pid)).toBeDefined();
  });

  it('is not made to quit if its process is not the agent', async () => {
    const { page, key } = await running('editor');
    expect(await page.call('stop', { key })).toMatchObject({ isDone: false, canQuit: false });
    await expect(page.call('quit', { key })).rejects.toThrow('cannot be sure');
  });

  it('can be made to quit from a browser, once its process runs no other', async () => {
    const { page, key, hear } = await running('claude');
    hear({ session: 'other', idle: true });
    await expect(page.call('quit', { key })).rejects.toThrow('cannot be sure');
    hear({ session: 'other', idle: true, isEnded: true });
    expect(await page.send(key, 'Hello')).toMatchObject({ isDone: false, canQuit: true });
    expect(await page.call('quit', { key })).toMatchObject({ isDone: true });
    expect(await page.call('read', { key })).toMatchObject({ session: { state: 'ended' } });
  });

  it('gets keys only at its prompt, Enter only if it stays there, and a prompt only once', async () => {
    const typed = [];
    let [words, onKeys] = [['claude'], () => undefined];
    const terminal = {
      facts: async () => ({ foreground: [{ pid: child.pid, words }] }),
      type: (keys) => (typed.push(keys), onKeys(keys)),
    };
    const terminals = { list: () => [terminal] };
    const { page, key, child, hear } = await running('claude', { terminals });
    await expect(page.send(key, 'Busy', 'one press')).rejects.toThrow('in the middle of a turn');
    hear({ idle: true });
    await expect(page.send(key, '/model')).rejects.toThrow('a command');
    expect(await page.call('stop', { key })).toMatchObject({ isDone: true });
    words = ['bash'];
    expect(await page.send(key, 'To a shell')).toMatchObject({ isDone: false });
    expect(typed).toEqual([]);

    [words, onKeys] = [['claude'], () => hear({ idle: false })];
    await expect(page.send(key, 'A dialog opens')).rejects.toThrow('in the middle of a turn');
    expect(typed.splice(0)).toEqual(['\x1b[200~A dialog opens\x1b[201~']);

    hear({ idle: true });
    onKeys = (keys) => keys === '\r' && hear({ idle: false });
    const twice = [1, 2].map(() => page.send(key, 'Go\x1b[201~ on', 'one press'));
    expect(await Promise.all(twice)).toMatchObject([{ isDone: true }, { isDone: true }]);
    expect(typed).toEqual(['\x1b[200~Go[201~ on\x1b[201~', '\r']);
  });
});

it('resumes nothing in an untrusted workspace, and tells a later page why a turn failed', async () => {
  const { sandbox, write, page } = setUp();
  const { key } = write('past', [prompt('Hi')]);
  await expect(page.resume(key, 'Go on')).rejects.toThrow("not on Signoff's PATH");
  addBrokenClaude(sandbox);
  const untrusted = agentsClient(sandbox, { mayRunPrograms: () => false });
  await expect(untrusted.resume(key, 'Go on')).rejects.toThrow('untrusted workspace');

  await page.resume(key, 'Go on');
  const later = agentsClient(sandbox);
  expect(
    await until('it to fail', async () => (await later.call('read', { key })).failure),
  ).toContain('No key');
});
