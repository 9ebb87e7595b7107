import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { describeError } from '../../src/core/errors';
import { readContent, reversed, writeFiles } from '../../src/workspace/write-files';
import { lineEditOf, saveAs } from '../../src/workspace/write-text';
import { useSandbox } from '../support/use-sandbox';

const OLD = 'one\ntwo\n';
const text = (words, mode = 'file') => ({ mode, bytes: Buffer.from(words) });
const writeOf = (file, after) => ({ file, before: readContent(file), after });

/** Each name in the workspace, with its text or where it leads. */
const disk = ({ workspace }) =>
  Object.fromEntries(
    fs
      .readdirSync(workspace)
      .map((name) => [name, readContent(`${workspace}/${name}`)?.bytes.toString()]),
  );

const CALLS = 'lstat stat access open readFile write ftruncate fsync rename link symlink rm close'
  .split(' ')
  .map((name) => `${name}Sync`);

/** Has `before` run ahead of each call that the writer makes to the file system. */
function intercept(before) {
  let isInside = false;
  for (const name of CALLS) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (isInside) return real(...args);
      isInside = true;
      try {
        before(name, args);
        return real(...args);
      } finally {
        isInside = false;
      }
    });
  }
}

/** What the person is shown, and whether it was a failure. */
function attempt(writes) {
  try {
    return { told: writeFiles(writes).rescued.join(), isDone: true };
  } catch (error) {
    return { told: describeError(error), isDone: false };
  } finally {
    vi.restoreAllMocks();
  }
}

afterEach(() => vi.restoreAllMocks());

const KINDS = [
  ['a longer text', OLD, text('one\nand a half\ntwo\n')],
  ['a shorter text', OLD, text('two\n')],
  ['a deletion', OLD, null],
  ['a new file', undefined, text('new\n')],
  ['a link in place of a file', OLD, text('elsewhere', 'link')],
];

describe.each(KINDS)('%s', (_kind, old, after) => {
  const start = (sandbox) => {
    for (const name of fs.readdirSync(sandbox.workspace)) fs.rmSync(sandbox.path(name));
    if (old) sandbox.write('a', old);
    return writeOf(sandbox.path('a'), after);
  };

  it.each([
    ['appends', (file) => fs.appendFileSync(file, 'THEIRS\n')],
    ['rewrites', (file) => fs.writeFileSync(file, 'THEIRS\n\n')],
    [
      'replaces',
      (file) => (fs.writeFileSync(`${file}.new`, 'THEIRS\n'), fs.renameSync(`${file}.new`, file)),
    ],
  ])('loses nothing of a program that %s it, at whichever moment', (_how, land) => {
    const sandbox = useSandbox({});
    for (let moment = 0; ; moment++) {
      const write = start(sandbox);
      let calls = 0;
      intercept(() => calls++ === moment && land(write.file));
      const { told, isDone } = attempt([write]);
      if (calls <= moment) return expect(moment).toBeGreaterThan(5);
      const files = disk(sandbox);
      const [holder] = Object.keys(files).filter((name) => files[name].includes('THEIRS'));
      expect(holder, `at call ${moment}`).toBeDefined();
      if (holder !== 'a' && holder !== 'elsewhere') expect(told).toContain(holder);
      if (!isDone) expect(told).toContain('has changed since');
      expect(Object.keys(files).join()).not.toContain('.tmp');
    }
  });

  it('is whole or absent, at whichever call the disk fills up', () => {
    const sandbox = useSandbox({});
    const takingSpace = /^(write|fsync|link|symlink)Sync$/;
    for (let room = 0; ; room++) {
      const write = start(sandbox);
      const before = disk(sandbox);
      let calls = 0;
      // As on a copy-on-write disk, where not even the old bytes can be written back.
      intercept((name, [descriptor, bytes, offset, length, position]) => {
        if (!takingSpace.test(name) || calls++ < room) return;
        if (name === 'writeSync' && calls === room + 1)
          fs.writeSync(descriptor, bytes, offset, Math.ceil(length / 2), position);
        throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
      });
      const { told, isDone } = attempt([write]);
      expect(disk(sandbox), `at call ${room}`).toEqual(
        isDone ? (after ? { a: after.bytes.toString() } : {}) : before,
      );
      if (!isDone) expect(told).toContain(`${write.file}. The disk is full.`);
      if (calls <= room) return;
    }
  });

  it('does nothing the second time, and is undone', () => {
    const sandbox = useSandbox({});
    const write = start(sandbox);
    const before = disk(sandbox);
    expect([writeFiles([write]).writes, writeFiles([write]).writes]).toEqual([[write], []]);
    writeFiles(reversed([write]));
    expect(disk(sandbox)).toEqual(before);
  });
});

it('puts back the files before one that has changed', () => {
  const sandbox = useSandbox({ a: OLD, b: OLD, c: OLD });
  const writes = [text('x'), null, text('y')].map((after, at) =>
    writeOf(sandbox.path('abc'[at]), after),
  );
  sandbox.write('c', 'newer');
  expect(() => writeFiles(writes)).toThrow('c has changed since');
  expect(disk(sandbox)).toEqual({ a: OLD, b: OLD, c: 'newer' });
});

it('keeps the permissions, the links of both kinds, and a program that has the file open', () => {
  const sandbox = useSandbox({ real: 'one\r\ntwo\r\n' });
  const [real, hard, soft] = ['real', 'hard', 'soft'].map((name) => sandbox.path(name));
  fs.chmodSync(real, 0o640);
  fs.linkSync(real, hard);
  fs.symlinkSync('real', soft);
  const log = fs.openSync(real, 'a');
  onTestFinished(() => fs.closeSync(log));
  writeFiles([lineEditOf(soft, () => [{ at: 0, remove: 1, insert: ['1'] }])]);
  fs.writeSync(log, 'later');
  const edited = '1\r\ntwo\r\nlater';
  expect(disk(sandbox)).toEqual({ real: edited, hard: edited, soft: 'real' });
  expect(fs.statSync(real)).toMatchObject({ mode: 0o100640, nlink: 2 });
});

it.each([
  ['has no hard links', 'linkSync', 'ENOTSUP'],
  ['will not let it be renamed', 'renameSync', 'EBUSY'],
])('writes a file where the system %s', (_case, call, code) => {
  const sandbox = useSandbox({ a: OLD });
  intercept((name) => {
    if (name === call) throw Object.assign(new Error(code), { code });
  });
  attempt([writeOf(sandbox.path('a'), text('new'))]);
  expect(disk(sandbox)).toEqual({ a: 'new' });
});

it('saves under a chosen name through a link, and over a file', () => {
  const sandbox = useSandbox({ a: OLD });
  fs.symlinkSync('a', sandbox.path('link'));
  saveAs(sandbox.path('link'), 'first');
  saveAs(sandbox.path('b'), 'second');
  expect(disk(sandbox)).toEqual({ a: 'first', b: 'second', link: 'a' });
});

it('loses no line of a real program that keeps appending', async () => {
  const sandbox = useSandbox({ log: '' });
  const file = sandbox.path('log');
  const script = `
    let count = 0;
    setInterval(() => fs.appendFileSync(process.argv[1], 'line ' + ++count + '\\n'), 3);
    process.stdin.on('end', () => (console.log(count), process.exit())).resume();`;
  const writer = spawn(process.execPath, ['-e', script, file], { env: {} });
  onTestFinished(() => void writer.kill());
  const taken = [];
  while (taken.length < 40) {
    await new Promise(setImmediate);
    const write = writeOf(file, text(''));
    if (write.before.bytes.length > 0 && attempt([write]).isDone) taken.push(write.before.bytes);
  }
  writer.stdin.end();
  const [count] = await once(writer.stdout, 'data');
  const lines = [...taken, ...Object.values(disk(sandbox))].join('').match(/line \d+/g);
  expect(new Set(lines).size).toBe(Number(count));
});
