import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { markViewed } from '../../src/app/changes/files';
import { revertChange } from '../../src/app/changes/revert';
import { startTracking } from '../../src/app/changes/tracking';
import { changesView } from '../../src/app/changes/view';
import {
  askForReview,
  giveVerdict,
  HookedSession,
  rows,
  rowsNow,
  useProject,
} from '../support/changes';
import { numbered, Repository } from '../support/repository';

const FILES = { 'a.ts': numbered('a'), 'b.ts': numbered('b') };

/** The rows with their line counts and notes. */
const described = (live) =>
  [...live.listing.files.values()].map(({ lines, note }, index) =>
    [rows(live)[index], lines && `+${lines.added} -${lines.removed}`, note]
      .filter(Boolean)
      .join(' '),
  );

/** A file's time can be a tick behind the clock. */
async function track({ store, workspace }) {
  await sleep(15);
  await startTracking(store, workspace);
  await sleep(15);
}

describe('the base of a branch', () => {
  function cloned() {
    const { sandbox, repository } = useProject(FILES);
    repository.git('init', '--bare', '--template=', '../origin.git');
    repository.git('remote', 'add', 'origin', '../origin.git');
    repository.git('push', '-u', 'origin', 'main');
    const run = (command) => repository.git(...command.split(' '));
    const add = (name) => repository.write({ [name]: numbered(name) }).commit();
    const shown = async () => {
      const live = await askForReview(sandbox, { scope: 'branch' });
      return [live.listing.label.replace('This branch against ', ''), ...rows(live)].join(', ');
    };
    return { run, add, shown };
  }

  it('is the local main branch if that has commits that are not pushed', async () => {
    const { run, add, shown } = cloned();
    add('unpushed');
    expect(await shown()).toBe('origin/main, A unpushed');
    run('checkout -b feature');
    add('own');
    expect(await shown()).toBe('main, A own');
  });

  it.each(['origin', 'upstream'])('is that of %s if the others are behind', async (remote) => {
    const { run, add, shown } = cloned();
    run('checkout -b feature');
    add('theirs');
    run(`update-ref refs/remotes/${remote}/main HEAD`);
    add('own');
    expect(await shown()).toBe(`${remote}/main, A own`);
  });

  it.each(['first', 'origin/first'])('is %s for a branch that is stacked on it', async (parent) => {
    const { run, add, shown } = cloned();
    run('checkout -b first');
    add('below');
    run('push -u origin first');
    add('unpushed');
    run('checkout -b second');
    run(`branch --set-upstream-to ${parent}`);
    add('own');
    expect(await shown()).toBe('first, A own');
  });

  it.each(['feature', 'me/other'])('is not its own copy, pushed as %s', async (name) => {
    const { run, add, shown } = cloned();
    run('checkout -b feature');
    add('pushed');
    run(`push -u origin feature:${name}`);
    add('own');
    expect(await shown()).toBe('origin/main, A own, A pushed');
  });
});

describe.each(['uncommitted', 'session'])('in the scope %s', (scope) => {
  const begin = (sandbox) => scope === 'session' && track(sandbox);

  describe('a file with a filter', () => {
    /** git stores the file reversed. The smudge program leaves a trace, and fails on demand. */
    async function filtered(where) {
      const { sandbox, repository } = useProject();
      const [trace, broken] = [sandbox.path('../smudged'), sandbox.path('../broken')];
      const reverse = `'${process.execPath}' -e 'process.stdout.write(fs.readFileSync(0).reverse())'`;
      repository.git('config', where, 'filter.back.clean', reverse);
      repository.git(
        'config',
        where,
        'filter.back.smudge',
        `: >'${trace}'; [ ! -e '${broken}' ] && ${reverse}`,
      );
      repository.write({ '.gitattributes': '*.ts filter=back\n', 'a.ts': FILES['a.ts'] }).commit();
      await begin(sandbox);
      const edited = FILES['a.ts'].replace('line 2', 'two');
      repository.write({ 'a.ts': edited });
      return { sandbox, file: sandbox.path('a.ts'), edited, trace, broken };
    }

    it("is compared with its checkout if the filter is the user's own", async () => {
      const { sandbox, file } = await filtered('--global');
      const live = await askForReview(sandbox);
      expect(described(live)).toEqual(['M a.ts +1 -1']);
      await revertChange(live, { file, line: 2 });
      expect(sandbox.read('a.ts')).toBe(FILES['a.ts']);
    });

    it('is listed without running a smudge program that the repository names', async () => {
      const { sandbox, file, trace, edited } = await filtered('--local');
      const live = await askForReview(sandbox);
      expect(described(live)).toEqual([
        'M a.ts not compared: the repository names the filter "back"',
      ]);
      expect(fs.existsSync(trace)).toBe(false);
      await expect(revertChange(live, { file, line: 2 })).rejects.toThrow();
      expect(sandbox.read('a.ts')).toBe(edited);
      await revertChange(live, { file });
      expect(sandbox.read('a.ts')).toBe(FILES['a.ts']);
    });

    it('is left as it is if the filter fails', async () => {
      const { sandbox, file, broken, edited } = await filtered('--global');
      fs.writeFileSync(broken, '');
      const live = await askForReview(sandbox);
      expect(described(live)).toEqual(['M a.ts not compared: the filter "back" failed']);
      await expect(revertChange(live, { file })).rejects.toThrow('filter back failed');
      expect(sandbox.read('a.ts')).toBe(edited);
    });
  });

  describe('a file under Git LFS', () => {
    const DATA = numbered('row');
    const hash = createHash('sha256').update(DATA).digest('hex');
    const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${hash}\nsize ${DATA.length}\n`;
    const OBJECT = `.git/lfs/objects/${hash.slice(0, 2)}/${hash.slice(2, 4)}/${hash}`;
    const EDITED = DATA.replace('line 2', 'two');

    async function stored(object, changes) {
      const { sandbox, repository } = useProject({
        '.gitattributes': '*.csv filter=lfs -text\n',
        'a.csv': POINTER,
      });
      await begin(sandbox);
      repository.write({ [OBJECT]: object, ...changes });
      return { sandbox, file: sandbox.path('a.csv'), live: await askForReview(sandbox) };
    }

    it.each([2, undefined])(
      'is compared with its data, and reverted to that (line %s)',
      async (line) => {
        const { sandbox, file, live } = await stored(DATA, { 'a.csv': EDITED });
        expect(described(live)).toEqual(['M a.csv +1 -1']);
        await revertChange(live, { file, line });
        expect([sandbox.read('a.csv'), await rowsNow(live)]).toEqual([DATA, []]);
      },
    );

    it('is seen to be renamed', async () => {
      const { live } = await stored(DATA, { 'a.csv': null, 'b.csv': DATA });
      expect(described(live)).toEqual(['R a.csv → b.csv +0 -0']);
    });

    it.each([
      ['not fetched', null],
      ['damaged', DATA.toUpperCase()],
    ])('is not written over with its pointer if the data is %s', async (_, object) => {
      const { sandbox, file, live } = await stored(object, { 'a.csv': EDITED });
      expect(described(live)).toEqual(['M a.csv in Git LFS, and its earlier data is not fetched']);
      for (const line of [2, undefined])
        await expect(revertChange(live, { file, line })).rejects.toThrow('git lfs fetch');
      expect(sandbox.read('a.csv')).toBe(EDITED);
    });
  });

  it('compares a file in the encoding of its checkout', async () => {
    const wide = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const { sandbox, repository } = useProject({
      '.gitattributes': '*.rc working-tree-encoding=UTF-16LE-BOM\n',
      'a.rc': wide('one\ntwo\n'),
    });
    await begin(sandbox);
    repository.write({ 'a.rc': wide('one\nthree\n') });
    expect(described(await askForReview(sandbox))).toEqual(['M a.rc +1 -1']);
  });

  it.each([
    ['core.autocrlf', (repository) => repository.git('config', 'core.autocrlf', 'true')],
    [
      'eol=crlf',
      (repository) => repository.write({ '.gitattributes': '*.ts eol=crlf\n' }).commit(),
    ],
  ])('calls a rename under %s no change of line ends', async (_, setUp) => {
    const { sandbox, repository } = useProject(FILES);
    setUp(repository);
    repository.write({ 'a.ts': null }).git('checkout', 'a.ts');
    expect(sandbox.read('a.ts')).toContain('\r\n');
    await begin(sandbox);
    repository.move('a.ts', 'c.ts').move('b.ts', 'd.ts');
    expect(described(await askForReview(sandbox))).toEqual([
      'R a.ts → c.ts +0 -0',
      'R b.ts → d.ts +0 -0',
    ]);
  });

  it.each(['a.ts', 'lib/'])(
    'does not call %s deleted when git only stops tracking it',
    async (name) => {
      const { sandbox, repository } = useProject({ ...FILES, 'lib/c.ts': 'c\n' });
      await begin(sandbox);
      repository.git('rm', '-r', '--cached', name);
      repository.git('rm', 'b.ts');
      repository.write({ '.gitignore': `${name}\nb.ts\n` });
      const live = await askForReview(sandbox);
      const file = name === 'a.ts' ? name : 'lib/c.ts';
      expect([...rows(live), ...live.listing.notices]).toEqual([
        'A .gitignore',
        'D b.ts',
        `No longer tracked by git, but still there and unchanged: ${file}.`,
      ]);
      repository.write({ [file]: 'edited\n' });
      expect(await rowsNow(live)).toContain(`M ${file}`);
    },
  );
});

describe('a file that git no longer ignores', () => {
  const MINE = { '.env': 'KEY=1\n', 'web/data/old.db': 'rows\n' };
  function ignoring() {
    const project = useProject({
      '.gitignore': '.env\n',
      'web/.gitignore': '/data/\n',
      '.env.example': MINE['.env'],
    });
    project.repository.write(MINE);
    return project;
  }
  const UNIGNORED = { '.gitignore': '', 'web/.gitignore': null };

  it.each([
    ['its rule is dropped', (repository) => repository.write(UNIGNORED)],
    ['it is then committed', (repository) => repository.write(UNIGNORED).commit()],
    ['it is added by force', (repository) => repository.git('add', '--force', '.')],
  ])('is no addition when %s', async (_, change) => {
    const { sandbox, repository } = ignoring();
    await track(sandbox);
    change(repository);
    const live = await askForReview(sandbox);
    expect(rows(live).filter((row) => !row.endsWith('.gitignore'))).toEqual([]);
    expect(live.listing.notices).toContain(
      'No longer ignored by git, but there before and unchanged: .env, web/data/old.db.',
    );
  });

  it('is listed and never deleted if a shell command changed it too', async () => {
    const { sandbox, repository } = ignoring();
    await track(sandbox);
    repository.write({
      ...UNIGNORED,
      '.env': 'KEY=2\n',
      'web/data/old.db': 'more\n',
      'new.ts': 'x\n',
    });
    const live = await askForReview(sandbox);
    expect(described(live).filter((row) => !row.includes('.gitignore'))).toEqual([
      'M .env was ignored, its earlier text is not known',
      'A new.ts +1 -0',
      'A web/data/old.db +1 -0 was ignored, so it may not be new',
    ]);
    for (const name of Object.keys(MINE)) {
      await expect(revertChange(live, { file: sandbox.path(name) })).rejects.toThrow(name);
      expect(fs.existsSync(sandbox.path(name))).toBe(true);
    }
  });

  it("is compared with a hook's copy", async () => {
    const { sandbox, repository } = ignoring();
    await track(sandbox);
    await new HookedSession(sandbox).write('.env', 'KEY=2\n');
    repository.write({ '.gitignore': '' });
    const live = await askForReview(sandbox, { caller: 'session-1' });
    await revertChange(live, { file: sandbox.path('.env') });
    expect(sandbox.read('.env')).toBe(MINE['.env']);
  });

  it.each([
    ['its rule is dropped', (repository) => repository.write(UNIGNORED)],
    ['it is added by force', (repository) => repository.git('add', '--force', '.')],
  ])('is marked and kept with no snapshot, when %s', async (_, change) => {
    const { sandbox, repository } = ignoring();
    change(repository.write({ '.env.example': null, 'new.ts': 'x\n' }));
    const live = await askForReview(sandbox);
    expect(described(live).filter((row) => row.startsWith('A'))).toEqual([
      'A .env +1 -0 was ignored, so it may not be new',
      'A new.ts +1 -0',
      'A web/data/old.db +1 -0 was ignored, so it may not be new',
    ]);
    await expect(revertChange(live, { file: sandbox.path('.env') })).rejects.toThrow('was ignored');
    expect(sandbox.read('.env')).toBe(MINE['.env']);
  });

  it('may be in a repository of its own, whose files are not new either', async () => {
    const { sandbox, repository } = useProject({ '.gitignore': 'vendor/\n' });
    Repository.init(sandbox, FILES, 'vendor/lib');
    await track(sandbox);
    repository.write({ '.gitignore': '' });
    expect(rows(await askForReview(sandbox))).toEqual(['M .gitignore']);
  });
});

describe('a worktree inside the workspace', () => {
  it.each(['uncommitted', 'session'])(
    'is named if git ignores it, in the scope %s',
    async (scope) => {
      const { sandbox, repository } = useProject({ ...FILES, '.gitignore': '.claude/\n' });
      await track(sandbox);
      repository.git('worktree', 'add', '.claude/worktrees/x');
      repository.git('worktree', 'add', '../apart');
      repository.write({ '.claude/worktrees/x/a.ts': 'x\n' });
      expect((await askForReview(sandbox, { scope })).listing.notices).toEqual([
        'Worktrees that git ignores are not compared, so review each from inside: .claude/worktrees/x.',
      ]);
    },
  );

  it('has its commits listed if it was made after the snapshot', async () => {
    const { sandbox, repository } = useProject(FILES);
    await track(sandbox);
    repository.git('worktree', 'add', 'tree');
    new Repository(sandbox, 'tree').write({ 'a.ts': 'x\n' }).commit();
    expect(rows(await askForReview(sandbox))).toEqual(['M tree/a.ts']);
  });
});

it('keeps a viewed mark through a rename, unless the file changes too', async () => {
  const { sandbox, repository } = useProject(FILES);
  repository.write({ 'a.ts': numbered('a', 11), 'b.ts': numbered('b', 11), 'new.ts': 'new\n' });
  const live = await askForReview(sandbox);
  markViewed(live, changesView(live).files, true);
  const viewed = async () => {
    await rowsNow(live);
    return changesView(live).files.flatMap(({ path, viewed }) => (viewed ? path : []));
  };
  repository.move('a.ts', 'a2.ts').move('new.ts', 'new2.ts');
  repository.write({ 'b.ts': null, 'b2.ts': numbered('b', 12), 'other-copy.ts': 'new\n' });
  expect(await viewed()).toEqual(['a2.ts', 'new2.ts']);
  markViewed(live, changesView(live).files, false);
  expect(await viewed()).toEqual([]);
});

it.each([
  ['its parent', (repository) => repository.commit(), 'M b.ts', 'starts at'],
  ['nothing', (repository) => repository, 'A b.ts', 'before the first commit'],
])(
  'compares with %s when the commit of a round is amended and pruned',
  async (_, prepare, listed, start) => {
    const { sandbox, repository } = useProject(FILES);
    repository.write({ 'a.ts': 'round 1\n' });
    prepare(repository);
    await giveVerdict(await askForReview(sandbox), 'changes-requested');
    repository.write({ 'a.ts': 'round 2\n', 'b.ts': 'round 2\n' }).commit('--amend');
    repository.git('reflog', 'expire', '--expire=now', '--all');
    repository.git('gc', '--prune=now');
    const live = await askForReview(sandbox);
    // What was uncommitted at the verdict has a copy of its own.
    expect(rows(live)).toEqual(['M a.ts', listed]);
    expect(live.listing.notices.join()).toMatch(new RegExp(`rewritten and pruned.*${start}`));
    await expect(revertChange(live, { file: sandbox.path('b.ts') })).rejects.toThrow('older work');
  },
);
