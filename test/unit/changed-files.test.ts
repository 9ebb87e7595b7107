import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { markViewed, readChange } from '../../src/app/changes/files';
import { revertChange, undoRevert } from '../../src/app/changes/revert';
import { startTracking } from '../../src/app/changes/tracking';
import { changesView } from '../../src/app/changes/view';
import { ignoring } from '../../src/core/files/ignore';
import { askForReview, giveVerdict, remark, rows, rowsNow, useProject } from '../support/changes';
import { numbered, Repository } from '../support/repository';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'c.ts': numbered('c') };
const binary = (size, fill) => Buffer.alloc(size, Buffer.of(0, 0, 1, fill));
const described = ({ listing }) =>
  Object.fromEntries(
    [...listing.files.values()].map(({ path, lines, note }) => [
      path,
      [lines && `+${lines.added} -${lines.removed}`, note].filter(Boolean).join(' '),
    ]),
  );

it('lists each of the four scopes', async () => {
  const { sandbox, store, repository } = useProject(FILES);
  repository.git('checkout', '-b', 'feature');
  repository.write({ 'a.ts': 'on the branch\n' }).commit().git('checkout', 'main');
  repository.write({ 'later.ts': 'on main\n' }).commit().git('checkout', 'feature');
  repository.write({ 'b.ts': 'mine\n' });
  await expect(askForReview(sandbox, { scope: 'session' })).rejects.toThrow('No agent session');
  await expect(askForReview(sandbox, { scope: 'round' })).rejects.toThrow('no round yet');
  await startTracking(store, sandbox.workspace);
  repository.write({ 'c.ts': 'round 1\n' });
  await giveVerdict(await askForReview(sandbox), 'changes-requested');
  repository.write({ 'd.ts': 'round 2\n' });

  const shown = async (choice) => {
    const live = await askForReview(sandbox, choice);
    return [live.listing.label, ...rows(live)].join(', ');
  };
  expect(await shown({})).toBe('Since round 1, A d.ts');
  expect(await shown({ scope: 'session' })).toBe('This agent session, M c.ts, A d.ts');
  expect(await shown({ scope: 'uncommitted' })).toBe('Uncommitted, M b.ts, M c.ts, A d.ts');
  expect(await shown({ scope: 'branch' })).toBe(
    'This branch against main, M a.ts, M b.ts, M c.ts, A d.ts',
  );
});

it('keeps a viewed mark until the file changes', async () => {
  const { sandbox, repository } = useProject(FILES);
  repository.write({ 'a.ts': 'x\n', 'b.ts': 'y\n' });
  const live = await askForReview(sandbox);
  markViewed(live, changesView(live).files, true);
  repository.write({ 'a.ts': 'x\n', 'b.ts': 'z\n' });
  await rowsNow(live);
  expect(changesView(live).files.map(({ viewed }) => viewed)).toEqual([true, false]);
});

describe('ignore patterns', () => {
  it.each([
    ['*.lock', 'deep/yarn.lock', true],
    ['dist/', 'web/dist/a.js', true],
    ['/dist', 'web/dist/a.js', false],
    ['src/*.{snap,map}', 'src/a.map', true],
    ['src/*.map', 'lib/src/a.map', false],
    ['**/*.js', 'node_modules/a/b.js', true],
    [' ', 'a.ts', false],
  ])('%j on %s is %s', (pattern, path, isIgnored) => {
    expect(ignoring([pattern])(path)).toBe(isIgnored);
  });

  it('come from the window, and the list says what they left out', async () => {
    const { sandbox, repository } = useProject(FILES);
    sandbox.announceWindow({ ignore: ['*.lock'] });
    repository.write({ 'a.ts': 'x\n', 'yarn.lock': 'y\n' });
    const live = await askForReview(sandbox);
    expect([...rows(live), ...live.listing.notices]).toEqual([
      'M a.ts',
      'Left out by the ignore patterns: 1 file.',
    ]);
  });
});

describe.each(['uncommitted', 'session'])('kinds of change, in the scope %s', (scope) => {
  async function changed(files, change, prepare = (repository) => repository) {
    const { sandbox, store, repository } = useProject();
    prepare(repository.write(files));
    repository.commit();
    if (scope === 'session') await startTracking(store, sandbox.workspace);
    change(repository);
    return { sandbox, repository, live: await askForReview(sandbox) };
  }

  it('finds renames', async () => {
    const files = { ...FILES, 'Case.ts': 'case\n', small: binary(99, 1), big: binary(2 ** 21, 2) };
    const { live } = await changed({ ...files, empty: '' }, (repository) => {
      repository.git('mv', 'a.ts', 'exact.ts');
      repository.write({ 'b.ts': null, 'lib/edited.ts': `${FILES['b.ts']}more\n` });
      repository.write({ 'c.ts': null, 'unlike.ts': numbered('z'), empty: null, void: '' });
      repository.move('Case.ts', 'case.ts').move('small', 'small2').move('big', 'big2');
    });
    expect(rows(live)).toEqual([
      'R big → big2',
      'D c.ts',
      'R Case.ts → case.ts',
      'D empty',
      'R a.ts → exact.ts',
      'R b.ts → lib/edited.ts',
      'R small → small2',
      'A unlike.ts',
      'A void',
    ]);
    expect(described(live)['lib/edited.ts']).toBe('+1 -0');
  });

  it('says what lines do not show', async () => {
    const latin = (text) => Buffer.from(`Le café est très apprécié.\n${text}\n`, 'latin1');
    const wide = (text) => Buffer.from(`\ufeffone\r\n${text}\r\n`, 'utf16le');
    const files = { ...FILES, image: binary(99, 1), latin: latin('a'), wide: wide('a') };
    const { live, sandbox } = await changed(
      { ...files, recoded: latin('a'), open: 'end', thing: 'a file\n' },
      (repository) => {
        fs.chmodSync(repository.path('a.ts'), 0o755);
        repository.write({
          'b.ts': FILES['b.ts'].replaceAll('\n', '\r\n'),
          'c.ts': null,
          link: null,
        });
        fs.symlinkSync('a.ts', repository.path('c.ts'));
        fs.symlinkSync('/nowhere', repository.path('link'));
        repository.write({
          image: binary(99, 2),
          latin: latin('déjà'),
          wide: wide('b'),
          open: 'end\n',
        });
        repository.write({
          recoded: latin('a').toString('latin1'),
          thing: null,
          'thing/in': 'x\n',
        });
      },
      (repository) => fs.symlinkSync('a.ts', repository.path('link')),
    );
    expect(described(live)).toEqual({
      'a.ts': '+0 -0 made executable',
      'b.ts': '+0 -0 only line ends or byte-order mark',
      'c.ts': 'now a link to a.ts',
      image: 'binary',
      latin: '+1 -1 read as windows-1252',
      link: 'link to a.ts → /nowhere',
      open: '+1 -1',
      recoded: '+0 -0 encoding changed from windows-1252 to utf-8',
      thing: '+0 -1',
      'thing/in': '+1 -0',
      wide: '+1 -1',
    });
    expect(readChange(live, sandbox.path('latin')).after.text).toContain('déjà');
  });

  it('follows a submodule into its files', async () => {
    const { live, repository } = await changed(
      FILES,
      ({ sandbox }) =>
        new Repository(sandbox, 'lib').write({ 'a.ts': 'x\n' }).commit().write({ 'b.ts': 'y\n' }),
      (repository) => {
        const { root } = Repository.init(repository.sandbox, FILES, '../library');
        repository.git('-c', 'protocol.file.allow=always', 'submodule', 'add', root, 'lib');
      },
    );
    expect(rows(live)).toEqual(['M lib', 'M lib/a.ts', 'M lib/b.ts']);
    expect(described(live).lib).toMatch(/^submodule \w{7} → \w{7}$/);
    await expect(revertChange(live, { file: repository.path('lib') })).rejects.toThrow('submodule');
    repository.git('add', 'lib');
    repository.git('submodule', 'deinit', '--force', 'lib');
    expect(await rowsNow(live)).toEqual(['M lib']);
  });
});

it('marks a merge conflict', async () => {
  const { sandbox, repository } = useProject(FILES);
  repository.git('checkout', '-b', 'other');
  repository.write({ 'a.ts': 'theirs\n', 'b.ts': null }).commit().git('checkout', 'main');
  repository.write({ 'a.ts': 'ours\n', 'b.ts': 'kept\n' }).commit();
  expect(() => repository.git('merge', 'other')).toThrow();
  expect(described(await askForReview(sandbox))).toEqual({
    'a.ts': '+4 -0 merge conflict',
    'b.ts': '+0 -0 merge conflict',
  });
});

it('counts and reverts by the line ends of a checkout under core.autocrlf', async () => {
  const { sandbox, repository } = useProject(FILES);
  repository.git('config', 'core.autocrlf', 'true');
  repository.write({ 'a.ts': null, 'b.ts': null, 'c.ts': null }).git('checkout', '.');
  const [a, b] = [sandbox.read('a.ts'), sandbox.read('b.ts')];
  repository.write({ 'a.ts': a.replace('line 2', 'two'), 'b.ts': b.replace('line 2', 'two') });
  repository.write({ 'c.ts': sandbox.read('c.ts') });
  const live = await askForReview(sandbox);
  expect(described(live)).toEqual({ 'a.ts': '+1 -1', 'b.ts': '+1 -1' });
  await revertChange(live, { file: sandbox.path('a.ts') });
  await revertChange(live, { file: sandbox.path('b.ts'), line: 2 });
  expect([sandbox.read('a.ts'), sandbox.read('b.ts'), a.includes('\r\n')]).toEqual([a, b, true]);
});

it('takes any name', async () => {
  const names = [' two  words ', '"quoted"', '--flag', 'line\nbreak', 'план/計画.ts'];
  const { sandbox, store, repository } = useProject(
    Object.fromEntries(names.map((name) => [name, name])),
  );
  await startTracking(store, sandbox.workspace);
  for (const name of names) repository.write({ [name]: 'changed\n' });
  expect(rows(await askForReview(sandbox))).toEqual(names.map((name) => `M ${name}`));
});

it.runIf(process.platform === 'linux')('takes a name that is not UTF-8', async () => {
  const { sandbox } = useProject(FILES);
  const name = Buffer.from(`${sandbox.workspace}/caf\xe9.ts`, 'latin1');
  fs.writeFileSync(name, 'one\ntwo\n');
  const live = await askForReview(sandbox);
  const [file] = live.listing.files.keys();
  remark(live, file, 'Why?', { on: 'two' });
  const { revert } = await revertChange(live, { file });
  expect(fs.existsSync(name)).toBe(false);
  undoRevert(live, revert);
  expect(await giveVerdict(live, 'changes-requested')).toContain('.ts:2\n> two');
});

it('lists a 2 GB file without reading or copying it', async () => {
  const { sandbox, store, repository } = useProject(FILES);
  const sparse = (name) => fs.truncateSync(sandbox.write(name, ''), 2 ** 31);
  sparse('mine.iso');
  await startTracking(store, sandbox.workspace);
  sparse('build.iso');
  const live = await askForReview(sandbox);
  expect(described(live)).toEqual({ 'build.iso': 'too large to show (2.0 GB)' });
  remark(live, repository.path('build.iso'), 'Do not keep this');
  await expect(revertChange(live, { file: repository.path('build.iso') })).rejects.toThrow(
    'too large',
  );
  expect(await giveVerdict(live, 'changes-requested')).toContain('build.iso\n\nDo not keep this');
  const sizes = fs
    .readdirSync(store.blobs.pathOf(''))
    .map((name) => fs.statSync(store.blobs.pathOf(name)).size);
  expect(Math.max(...sizes)).toBeLessThan(10_000);
});

it('still compares an edited file when new ones are too many to read', async () => {
  const { sandbox, repository } = useProject({ 'a.ts': numbered('a', 80_000) });
  repository.write({ 'a.ts': numbered('a', 80_001) });
  for (let part = 0; part < 130; part++) fs.truncateSync(sandbox.write(`out/${part}`, ''), 2 ** 20);
  const notes = described(await askForReview(sandbox));
  expect([notes['a.ts'], notes['out/99']]).toEqual(['+1 -0', 'not read: too much has changed']);
});

it('lists the true difference, whatever was dirty, staged or committed', async () => {
  const name = fc.constantFrom('a', 'b', 'c d', 'dir', 'dir/e', 'dir/f', 'é');
  const content = fc.option(
    fc.constantFrom('', 'one\n', 'one\r\n', numbered('x'), `${numbered('x')}y\n`),
  );
  const steps = fc.array(
    fc.oneof(
      { weight: 4, arbitrary: fc.tuple(name, content) },
      fc.constantFrom(
        'add --all',
        'reset --quiet',
        'rm -r --cached --force --ignore-unmatch dir',
        'commit',
      ),
    ),
    { minLength: 3, maxLength: 10 },
  );
  const { sandbox, store } = useProject();
  let count = 0;
  await fc.assert(
    fc.asyncProperty(steps, steps, fc.boolean(), async (mine, theirs, isSettled) => {
      const repository = Repository.init(sandbox, undefined, `../case-${count++}`);
      const files = new Map();
      const run = (step) => {
        if (step === 'commit') return repository.commit();
        if (typeof step === 'string') return repository.git(...step.split(' '));
        const [path, text] = step;
        for (const known of files.keys()) {
          if (`${known}/`.startsWith(`${path}/`) || path.startsWith(`${known}/`)) {
            files.delete(known);
            repository.write({ [known]: null });
          }
        }
        if (text !== null) files.set(path, text);
        repository.write({ [path]: null }).write({ [path]: text });
      };
      mine.forEach(run);
      const before = new Map(files);
      // A snapshot trusts the times of files that were written a while before it.
      if (isSettled) vi.setSystemTime(Date.now() + 5000);
      await startTracking(store, repository.root).finally(() => vi.useRealTimers());
      theirs.forEach(run);

      const { listing } = await askForReview(sandbox, { cwd: repository.root });
      for (const folder of [repository.root, store.home]) fs.rmSync(folder, { recursive: true });
      const sides = (side, pathOf) =>
        Object.fromEntries(
          [...listing.files.values()]
            .filter((change) => change[side])
            .map((change) => [pathOf(change), change[side].bytes.toString()]),
        );
      const differing = (from, other) =>
        Object.fromEntries([...from].filter(([path, text]) => other.get(path) !== text));
      expect(listing.problem).toBeUndefined();
      expect(sides('before', ({ oldPath, path }) => oldPath ?? path)).toEqual(
        differing(before, files),
      );
      expect(sides('after', ({ path }) => path)).toEqual(differing(files, before));
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 5 },
  );
});
