import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { recordCodeEdit } from '../../src/app/changes/code-edits';
import { revertChange, undoRevert } from '../../src/app/changes/revert';
import { applySuggestion } from '../../src/app/changes/suggestion';
import { startTracking } from '../../src/app/changes/tracking';
import { changesView } from '../../src/app/changes/view';
import { threadViews } from '../../src/app/view';
import { counterpart, hunksBetween } from '../../src/core/files/hunks';
import { restoreHunk } from '../../src/workspace/edit-bytes';
import { askForReview, giveVerdict, remark, rows, rowsNow, useProject } from '../support/changes';
import { numbered } from '../support/repository';

const OLD = numbered('a');
const NEW = `import x;\n${OLD.replace('a line 3', 'save(token)').replace('a line 7\n', '')}`;

async function reviewing(before, after) {
  const project = useProject(before);
  project.repository.write(after);
  const live = await askForReview(project.sandbox);
  return { ...project, live, file: project.sandbox.path('a.ts') };
}

const states = (live) => threadViews(live).map(({ progress }) => progress?.state);

it("counts the files that a round's list leaves out and nobody has viewed", async () => {
  const { sandbox, live } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW, b: 'b\n', c: 'c\n' });
  const { file, version } = changesView(live).files.find(({ path }) => path === 'b');
  live.journal.append(() => [{ type: 'file-viewed', file, version }]);
  await giveVerdict(live, 'changes-requested');
  sandbox.write('a.ts', `${NEW}more\n`);
  const two = await askForReview(sandbox);
  expect(rows(two)).toEqual(['M a.ts']);
  expect(changesView(two).notices).toEqual([
    '1 file from earlier rounds is not viewed. See "Uncommitted".',
  ]);
});

describe('threads on code', () => {
  it('reach the agent with the code of their own side', async () => {
    const { sandbox, live, file } = await reviewing(
      { 'a.ts': OLD, 'b.ts': 'gone\n' },
      { 'a.ts': NEW, 'b.ts': null },
    );
    remark(live, file, 'Keep this', { on: 'a line 7', side: 'old' });
    remark(live, file, 'Not in plain text', { on: 'save(token)' });
    remark(live, file, 'What for?', { on: 'import x;', kind: 'explain' });
    remark(live, sandbox.path('b.ts'), 'Still used', { on: 'gone', side: 'old', kind: 'concern' });
    expect((await giveVerdict(live, 'changes-requested')).replace(live.review.id, 'ID'))
      .toMatchInlineSnapshot(`
      "# Review of your changes, round 1: changes requested

      ## Change
      **t2** a.ts:4
      > save(token)

      Not in plain text

      **t1** a.ts:7 (the old code, from before your change, now around line 8)
      > a line 7

      Keep this

      ## Concerns (resolve each, or say why it does not apply)
      **t4** b.ts:1 (the old code, from before your change)
      > gone

      Still used

      ## Explain (answer only, change nothing)
      **t3** a.ts:1
      > import x;

      What for?

      Deal with every point above, then ask for review again with \`signoff review --changes\`. To answer a thread, run \`signoff reply <id> "<answer>"\`. (Signoff review ID, round 1)
      "
    `);
  });

  it('say what became of their lines, through rounds and a chain of renames', async () => {
    const { sandbox, repository, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW });
    for (const on of ['save(token)', 'import x;', 'a line 9']) remark(live, file, 'Look', { on });
    for (const on of ['a line 7', 'a line 5']) remark(live, file, 'Old', { on, side: 'old' });
    await giveVerdict(live, 'changes-requested');
    expect(states(live)).toEqual(Array(5).fill(undefined));

    const second = OLD.replace('a line 3', 'save(token, secret)');
    repository.write({ 'a.ts': null, 'b.ts': second });
    const two = await askForReview(sandbox);
    expect(rows(two)).toEqual(['R a.ts → b.ts']);
    expect(states(two)).toEqual(['changed', 'removed', 'untouched', 'changed', 'untouched']);
    expect(await giveVerdict(two, 'changes-requested')).toContain(
      'b.ts:9\n> a line 9\n\nStill open from round 1',
    );

    repository.write({ 'b.ts': null, 'lib/c.ts': `// Top\n${second}` });
    const three = await askForReview(sandbox);
    expect(rows(three)).toEqual(['R b.ts → lib/c.ts']);
    expect(threadViews(three)[2]).toMatchObject({
      file: sandbox.path('lib/c.ts'),
      place: { startLine: 10 },
      progress: { since: 2, state: 'untouched' },
    });
  });

  it('follow a new file that is renamed within the round', async () => {
    const { sandbox, repository, live, file } = await reviewing({}, { 'a.ts': OLD });
    remark(live, file, 'Look', { on: 'a line 2' });
    repository.move('a.ts', 'b.ts');
    await rowsNow(live);
    expect(threadViews(live)).toMatchObject([
      { file: sandbox.path('b.ts'), place: { startLine: 2 } },
    ]);
  });

  it.each(['in the round', 'after it'])(
    'do not jump to a twin of a file deleted %s',
    async (when) => {
      const { repository, live, file } = await reviewing(
        {},
        { 'a.ts': OLD, 'twin.ts': `${OLD}more\n` },
      );
      remark(live, file, 'Look', { on: 'a line 2' });
      if (when === 'after it') await giveVerdict(live, 'changes-requested');
      repository.write({ 'a.ts': null });
      await giveVerdict(live, 'changes-requested');
      await rowsNow(live);
      expect(threadViews(live).map((thread) => [thread.file, thread.place])).toEqual([
        [file, undefined],
      ]);
    },
  );
});

describe('a suggestion', () => {
  it.each([
    ['token', 'hash', 'save(hash)\r\n'],
    ['save(token)', 'a()\nb()', 'a()\r\nb()\r\n'],
    ['save(token)\n', 'keep()\n', 'keep()\r\n'],
    ['save(token)', '', ''],
  ])('of %j as %j is applied, and told as an edit', async (on, text, line) => {
    const crlf = NEW.replaceAll('\n', '\r\n');
    const { sandbox, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': crlf });
    const draft = remark(live, file, text || 'x', { on, kind: 'replace' });
    const event = { type: 'message-edited', thread: draft, message: 0, text, images: [] };
    live.journal.append(() => [event]);
    applySuggestion(live, draft);
    expect(sandbox.read('a.ts')).toBe(crlf.replace('save(token)\r\n', line));
    const packet = await giveVerdict(live, 'changes-requested');
    expect(packet).toMatch(/## Edits I made\na\.ts \(already in the file[^]*-save\(token\)/);
    expect(packet).not.toContain('Replace with');
  });

  it('is refused once its lines have changed', async () => {
    const { repository, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW });
    const id = remark(live, file, 'keep()', { on: 'save(token)', kind: 'replace' });
    repository.write({ 'a.ts': NEW.replace('token', 'token, 1') });
    expect(() => applySuggestion(live, id)).toThrow('its lines have changed');
  });
});

describe('reverts', () => {
  it('take back every kind of change to what the person had, and can be undone', async () => {
    const names = ['deleted', 'modified', 'moved', 'run.sh'];
    const { sandbox, store, repository } = useProject(
      Object.fromEntries(names.map((name) => [name, numbered(name)])),
    );
    repository.write({ modified: 'mine\r\n', image: Buffer.of(0, 0, 1) });
    const disk = () =>
      fs
        .readdirSync(sandbox.workspace)
        .sort()
        .flatMap((name) => {
          const stats = fs.lstatSync(sandbox.path(name));
          return stats.isDirectory() ? [] : [[name, stats.mode, sandbox.read(name)]];
        });
    const before = disk();
    await startTracking(store, sandbox.workspace);
    repository.write({
      added: 'x\n',
      deleted: null,
      modified: 'theirs\n',
      image: Buffer.of(0, 0, 2),
    });
    repository.write({ moved: null, renamed: `${numbered('moved')}more\n` });
    fs.chmodSync(sandbox.path('run.sh'), 0o755);
    fs.symlinkSync('added', sandbox.path('link'));
    const after = disk();

    const live = await askForReview(sandbox);
    const revertAll = async () => {
      const ids = [];
      for (const file of live.listing.files.keys())
        ids.push((await revertChange(live, { file })).revert);
      return ids;
    };
    const ids = await revertAll();
    expect([disk(), await rowsNow(live)]).toEqual([before, []]);
    for (const id of ids) undoRevert(live, id);
    expect(disk()).toEqual(after);

    await rowsNow(live);
    const [sent] = await revertAll();
    const packet = await giveVerdict(live, 'changes-requested');
    expect(packet.match(/^\S+: I /gm)).toHaveLength(7);
    expect(packet).toContain('added: I deleted this file');
    expect(packet).toContain('deleted: I brought back this file');
    expect(packet).toContain('renamed: I moved this file back to moved');
    expect(() => undoRevert(live, sent)).toThrow('has been told');
    expect(rows(await askForReview(sandbox))).toEqual([]);
  });

  it('say which round a file went back to', async () => {
    const { sandbox, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW });
    await giveVerdict(live, 'changes-requested');
    sandbox.write('a.ts', `${NEW}more\n`);
    const two = await askForReview(sandbox);
    await revertChange(two, { file });
    expect(sandbox.read('a.ts')).toBe(NEW);
    expect(await giveVerdict(two, 'changes-requested')).toContain('at my verdict of round 1');
  });

  it('take back one hunk, and tell the agent which', async () => {
    const { sandbox, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW });
    await expect(revertChange(live, { file, line: 2 })).rejects.toThrow('no change at line 2');
    const { revert: first } = await revertChange(live, { file, line: 4 });
    await expect(revertChange(live, { file, line: 1 })).rejects.toThrow('since it was listed');
    await rowsNow(live);
    await revertChange(live, { file, line: 7, side: 'old' });
    expect(sandbox.read('a.ts')).toBe(`import x;\n${OLD}`);
    expect(() => undoRevert(live, first)).toThrow('Undo later reverts first');
    expect(await giveVerdict(live, 'changes-requested')).toMatch(
      /-save\(token\)\n\+a line 3[^]*\+a line 7/,
    );
  });

  it("are forgotten when the editor's Undo is saved", async () => {
    const { repository, live, file } = await reviewing({ 'a.ts': OLD }, { 'a.ts': NEW });
    await revertChange(live, { file });
    repository.write({ 'a.ts': NEW });
    recordCodeEdit(live, file, OLD);
    expect(await giveVerdict(live, 'approved')).toContain('I accept these changes as they are');
  });

  it.each([
    ['thing', 'thing/deep/in'],
    ['thing/deep/in', 'thing'],
  ])('bring back %s only once %s is out of its way', async (old, added) => {
    const { sandbox, repository } = useProject({ [old]: 'old\n' });
    repository.write({ thing: null }).write({ [added]: 'new\n' });
    const live = await askForReview(sandbox);
    await expect(revertChange(live, { file: sandbox.path(old) })).rejects.toThrow('in its way');
    const ids = [];
    for (const name of [added, old])
      ids.unshift((await revertChange(live, { file: sandbox.path(name) })).revert);
    expect(sandbox.read(old)).toBe('old\n');
    for (const id of ids) undoRevert(live, id);
    expect(sandbox.read(added)).toBe('new\n');
  });
});

describe('for any two texts', () => {
  const line = fc.constantFrom('', 'one two', 'three four', 'Le café est très apprécié.', '\tend');
  const lines = fc.array(line, { maxLength: 8 });
  const ENCODINGS = {
    'utf-8': (text) => Buffer.from(text),
    marked: (text) => Buffer.from(`\ufeff${text}`),
    'utf-16le': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'utf-16be': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    legacy: (text) => Buffer.from(text, 'latin1'),
  };
  const encoding = fc.constantFrom(...Object.keys(ENCODINGS));
  const end = fc.constantFrom('\n', '\r\n', '\r');

  it('reverting every hunk, in any order, gives the old bytes, and undoing gives the new', async () => {
    const { sandbox, store } = useProject({});
    const file = sandbox.path('a.txt');
    await fc.assert(
      fc.asyncProperty(
        lines,
        lines,
        encoding,
        end,
        fc.nat(),
        async (old, now, encoding, end, pick) => {
          const [before, after] = [old, now].map((text) => ENCODINGS[encoding](text.join(end)));
          sandbox.write(file, before);
          await startTracking(store, sandbox.workspace);
          sandbox.write(file, after);
          const live = await askForReview(sandbox);
          const ids = [];
          while ((await rowsNow(live)).length > 0) {
            const hunks = hunksBetween(old.join('\n'), live.source(file).saved.text);
            ids.unshift(
              (await revertChange(live, { file, line: hunks[pick % hunks.length].after + 1 }))
                .revert,
            );
          }
          expect(fs.readFileSync(file)).toEqual(before);
          for (const id of ids) undoRevert(live, id);
          expect(fs.readFileSync(file)).toEqual(after);
        },
      ),
      { numRuns: fc.readConfigureGlobal().numRuns / 8 },
    );
  });

  it('a hunk goes back in the encoding and line ends that the file has now', () => {
    const unicode = encoding.filter((name) => name !== 'legacy');
    fc.assert(
      fc.property(
        lines,
        lines,
        encoding,
        unicode,
        end,
        end,
        (old, now, from, to, oldEnd, newEnd) => {
          const text = (middle, end) => ['Déjà, le café est prêt.', ...middle].join(end) + end;
          const before = ENCODINGS[from](text(old, oldEnd));
          let bytes = ENCODINGS[to](text(now, newEnd));
          for (const hunk of hunksBetween(text(old, '\n'), text(now, '\n')).toReversed())
            bytes = restoreHunk(bytes, before, hunk, 'a.txt');
          expect(bytes).toEqual(ENCODINGS[to](text(old, newEnd)));
        },
      ),
    );
  });

  it('a kept line is its own counterpart, and a changed one has the lines that replaced it', () => {
    fc.assert(
      fc.property(lines, lines, (old, now) => {
        const hunks = hunksBetween(
          ...[old, now].map((all) => all.map((text) => `${text}\n`).join('')),
        );
        old.forEach((text, at) => {
          const { startLine, endLine } = counterpart(hunks, { startLine: at + 1, endLine: at + 1 });
          const hunk = hunks.find(({ before, beforeEnd }) => before <= at && at < beforeEnd);
          expect(now.slice(startLine - 1, endLine)).toEqual(
            hunk ? now.slice(hunk.after, hunk.afterEnd) : [text],
          );
        });
      }),
    );
  });
});
