import fs from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { revertChange, undoRevert } from '../../src/app/changes/revert';
import { applySuggestion, undoSuggestion } from '../../src/app/changes/suggestion';
import { startTracking } from '../../src/app/changes/tracking';
import { describeError } from '../../src/core/errors';
import {
  askForReview,
  giveVerdict,
  HookedSession,
  remark,
  rows,
  rowsNow,
  useProject,
} from '../support/changes';
import { numbered } from '../support/repository';

const OLD = numbered('a');
const NEW = OLD.replace('a line 3', 'save(token)');

async function reviewing(changes = { 'a.ts': NEW }) {
  const project = useProject({ 'a.ts': OLD });
  project.repository.write(changes);
  const live = await askForReview(project.sandbox);
  return { ...project, live, file: project.sandbox.path('a.ts') };
}

/** Runs `act` once, when something is first made durable: after every check but the writer's own. */
function meanwhile(act) {
  const real = fs.fsyncSync;
  vi.spyOn(fs, 'fsyncSync').mockImplementationOnce((descriptor) => (act(), real(descriptor)));
}

/** Has the next things happen an hour from now. */
function later() {
  const now = Date.now;
  vi.spyOn(Date, 'now').mockImplementation(() => now() + 3_600_000);
}

afterEach(() => vi.restoreAllMocks());

describe('a write that lands meanwhile is refused over', () => {
  it.each([undefined, 3])('by a revert (line %s), of which the agent is not told', async (line) => {
    const { sandbox, live, file } = await reviewing();
    meanwhile(() => fs.appendFileSync(file, 'more\n'));
    await expect(revertChange(live, { file, line })).rejects.toThrow('has changed since');
    expect(sandbox.read('a.ts')).toBe(`${NEW}more\n`);
    expect(await giveVerdict(live, 'approved')).not.toContain('reverted');
  });

  it('by an undo', async () => {
    const { sandbox, live, file } = await reviewing();
    const { revert } = await revertChange(live, { file });
    meanwhile(() => fs.appendFileSync(file, 'more\n'));
    expect(() => undoRevert(live, revert)).toThrow('has changed since');
    expect(sandbox.read('a.ts')).toBe(`${OLD}more\n`);
  });

  it('by a suggestion, which stays open', async () => {
    const { sandbox, live, file } = await reviewing();
    const id = remark(live, file, 'keep()', { on: 'save(token)', kind: 'replace' });
    meanwhile(() => fs.appendFileSync(file, 'more\n'));
    expect(() => applySuggestion(live, id)).toThrow('has changed since');
    expect(sandbox.read('a.ts')).toBe(`${NEW}more\n`);
    expect(await giveVerdict(live, 'changes-requested')).toContain('Replace with: keep()');
  });
});

describe('applying a suggestion', () => {
  const ADDING = 'save(token)\nlog(token)';
  const MADE = NEW.replace('save(token)', ADDING);
  async function suggesting(text = ADDING, on = 'save(token)') {
    const project = await reviewing();
    return { ...project, id: remark(project.live, project.file, text, { on, kind: 'replace' }) };
  }

  it('inserts once on a double click, and once if its thread is opened again', async () => {
    const { sandbox, live, id } = await suggesting();
    expect(applySuggestion(live, id).message).toContain(`Applied ${id} to a.ts.`);
    expect(applySuggestion(live, id).message).toContain('Nothing was written');
    live.journal.append(() => [{ type: 'thread-resolved', thread: id, resolved: false }]);
    expect(applySuggestion(live, id).message).toContain('Nothing was written');
    expect(sandbox.read('a.ts')).toBe(MADE);
  });

  it.each([
    [ADDING, ADDING],
    [ADDING, 'save(token)\n  log( token )'],
    ['check()\nsave(token)', 'check()\nsave(token)'],
    ['save(token)\nsave(token)', 'save(token)\nsave(token)'],
    ['// save(token)', '// save(token)'],
    ['keep()', 'keep()'],
  ])('of %j does nothing once the agent has written %j', async (text, made) => {
    const { sandbox, live, id } = await suggesting(text);
    sandbox.write('a.ts', NEW.replace('save(token)', made));
    expect(applySuggestion(live, id).message).toContain(`a.ts already has ${id}`);
    expect(sandbox.read('a.ts')).toBe(NEW.replace('save(token)', made));
  });

  it('adds a line though the next one is the same', async () => {
    const { sandbox, live, id } = await suggesting('save(token)\na line 4');
    applySuggestion(live, id);
    expect(sandbox.read('a.ts')).toContain('a line 4\na line 4\n');
  });

  it('is undone once, until a verdict tells of it', async () => {
    const { sandbox, live, id } = await suggesting();
    applySuggestion(live, id);
    expect(undoSuggestion(live, id)).toBe(`${id} is a suggestion again.`);
    expect(undoSuggestion(live, id)).toContain('Nothing was written');
    expect(sandbox.read('a.ts')).toBe(NEW);
    const packet = await giveVerdict(live, 'changes-requested');
    expect([packet.includes('Replace with'), packet.includes('Edits I made')]).toEqual([
      true,
      false,
    ]);

    applySuggestion(live, id);
    await giveVerdict(live, 'changes-requested');
    expect(() => undoSuggestion(live, id)).toThrow('has been told');
  });

  it('changes the file and the review, or neither, at whichever write the disk is full', async () => {
    const { sandbox, live, id } = await suggesting();
    const real = fs.fsyncSync;
    for (let failing = 0; !live.review.threads.get(id).resolved; failing++) {
      expect(sandbox.read('a.ts')).toBe(NEW);
      let calls = 0;
      vi.spyOn(fs, 'fsyncSync').mockImplementation((descriptor) => {
        if (calls++ === failing) throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
        real(descriptor);
      });
      try {
        applySuggestion(live, id);
      } catch (error) {
        expect(describeError(error)).toContain('The disk is full.');
      }
    }
    expect(sandbox.read('a.ts')).toBe(MADE);
  });
});

it('says what each revert did to the file, and undoes it once', async () => {
  const { sandbox, repository } = useProject({ a: OLD, gone: 'x\n', old: numbered('b') });
  repository.write({ a: NEW, gone: null, added: 'one\ntwo\n' }).move('old', 'moved');
  const live = await askForReview(sandbox);
  const revert = (name, line) => revertChange(live, { file: sandbox.path(name), line });
  const done = [
    await revert('a', 3),
    await revert('added', 2),
    await revert('gone', 1),
    await revert('moved'),
  ];
  expect(done.map(({ message }) => message)).toEqual([
    'Reverted a change in a.',
    'Reverted added: deleted the whole file, as it was new.',
    'Reverted gone: brought it back.',
    'Reverted moved: moved it back to old, with its old text.',
  ]);
  expect([undoRevert(live, done[1].revert), undoRevert(live, done[1].revert)]).toEqual([
    'The change to added is back.',
    'Nothing was written: that revert is already undone.',
  ]);
});

it('brings a private file back as private', async () => {
  const { sandbox, store } = useProject({});
  fs.chmodSync(sandbox.write('old.key', 'old\n'), 0o600);
  await startTracking(store, sandbox.workspace);
  fs.rmSync(sandbox.path('old.key'));
  fs.chmodSync(sandbox.write('new.key', 'quite another\n'), 0o600);
  const live = await askForReview(sandbox);
  await revertChange(live, { file: sandbox.path('old.key') });
  undoRevert(live, (await revertChange(live, { file: sandbox.path('new.key') })).revert);
  for (const name of ['old.key', 'new.key'])
    expect(fs.statSync(sandbox.path(name)).mode & 0o777).toBe(0o600);
});

it('never writes a Git LFS pointer over data, even one from a snapshot', async () => {
  const { sandbox, store } = useProject({});
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`;
  const file = sandbox.write('a.csv', pointer);
  await startTracking(store, sandbox.workspace);
  sandbox.write('a.csv', 'data\n');
  const live = await askForReview(sandbox);
  for (const line of [1, undefined])
    await expect(revertChange(live, { file, line })).rejects.toThrow('Git LFS pointer');
  expect(sandbox.read('a.csv')).toBe('data\n');
});

describe('a file that is listed as added', () => {
  it('is never deleted if it is older than the work', async () => {
    const { sandbox, store } = useProject({});
    const file = sandbox.write('notes.txt', 'mine\n');
    later();
    await startTracking(store, sandbox.workspace);
    const live = await askForReview(sandbox, { scope: 'uncommitted' });
    expect(rows(live)).toEqual(['A notes.txt']);
    await expect(revertChange(live, { file })).rejects.toThrow('was there before this work began');
    expect(sandbox.read('notes.txt')).toBe('mine\n');
  });

  it("is deleted only on request if it is older than the agent's first edit", async () => {
    const { sandbox } = useProject({});
    const file = sandbox.write('notes.txt', 'mine\n');
    later();
    await new HookedSession(sandbox).write('new.ts', NEW);
    const live = await askForReview(sandbox, { caller: 'session-1', scope: 'uncommitted' });
    expect(await revertChange(live, { file: sandbox.path('new.ts') })).toHaveProperty('revert');
    const warned = await revertChange(live, { file });
    expect(warned).toEqual({ message: expect.stringContaining('may be your own') });
    expect(sandbox.read('notes.txt')).toBe('mine\n');
    await revertChange(live, { file, despite: warned.message });
    expect(fs.existsSync(file)).toBe(false);
  });

  it("is deleted only on request if it came during the work, by none of the agent's edits", async () => {
    const { sandbox, store } = useProject({});
    await startTracking(store, sandbox.workspace);
    await new HookedSession(sandbox).write('new.ts', NEW);
    const file = sandbox.write('notes.txt', 'mine\n');
    const live = await askForReview(sandbox, { caller: 'session-1' });
    expect(await revertChange(live, { file })).toEqual({
      message: expect.stringContaining('may be your own'),
    });
    expect(sandbox.read('notes.txt')).toBe('mine\n');
  });

  it('is deleted only on request if it is older than the last commit', async () => {
    const { sandbox, repository } = useProject({});
    const file = sandbox.write('notes.txt', 'mine\n');
    sandbox.env.GIT_COMMITTER_DATE = new Date(Date.now() + 3_600_000).toISOString();
    repository.git('commit', '--allow-empty', '--message=Later');
    const warned = await revertChange(await askForReview(sandbox), { file });
    expect(warned).toEqual({ message: expect.stringContaining('older than the last commit') });
  });
});

describe('a file that two sessions edited', () => {
  const BOTH = NEW.replace('a line 8', 'theirs()');
  async function shared(options = { caller: 'session-1' }) {
    const project = useProject({ 'a.ts': OLD });
    const { sandbox } = project;
    await new HookedSession(sandbox).write('a.ts', NEW);
    await new HookedSession(sandbox, 'session-2').write('a.ts', BOTH);
    return { ...project, live: await askForReview(sandbox, options), file: sandbox.path('a.ts') };
  }

  it('is reverted only after a warning, and can be had back', async () => {
    const { sandbox, live, file } = await shared();
    const message = 'Reverting a.ts also takes back the work of another session (Claude Code).';
    for (const despite of [undefined, 'Some other warning.'])
      expect(await revertChange(live, { file, despite })).toEqual({ message });
    expect(sandbox.read('a.ts')).toBe(BOTH);
    const { revert } = await revertChange(live, { file, despite: message });
    expect(sandbox.read('a.ts')).toBe(OLD);
    undoRevert(live, revert);
    expect(sandbox.read('a.ts')).toBe(BOTH);
  });

  it("warns of a hunk only if that is the other's", async () => {
    const { live, file } = await shared();
    expect(await revertChange(live, { file, line: 8 })).not.toHaveProperty('revert');
    expect(await revertChange(live, { file, line: 3 })).toHaveProperty('revert');
  });

  it("does not warn once the other's work is out of the change", async () => {
    const { sandbox, live, file } = await shared();
    sandbox.write('a.ts', NEW);
    await rowsNow(live);
    expect(await revertChange(live, { file })).toHaveProperty('revert');
  });

  it('warns in a review that belongs to neither', async () => {
    const { live, file } = await shared({ scope: 'uncommitted' });
    live.review.session = undefined;
    expect((await revertChange(live, { file })).message).toContain('the work of 2 sessions');
  });
});
