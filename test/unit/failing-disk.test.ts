import fs from 'node:fs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { saveAnswer } from '../../src/app/answers';
import { keepDraft, replyToThread, saveDraft, unsavedDrafts } from '../../src/app/comments';
import { decide } from '../../src/app/decide';
import { LiveReview } from '../../src/app/live-review';
import { openReview } from '../../src/app/open';
import { storedPackets } from '../../src/app/stored-packets';
import { describeError } from '../../src/core/errors';
import { visibleThreads } from '../../src/core/model';
import { filesIn } from '../../src/store/sweep';
import { pageOn } from '../support/page-calls';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

const TAKING_SPACE = ['mkdirSync', 'writeFileSync', 'fsyncSync', 'linkSync', 'renameSync'];
const FAULTS = [
  ['ENOSPC', TAKING_SPACE, 'The disk is full.'],
  ['EROFS', [...TAKING_SPACE, 'rmSync', 'utimesSync'], 'The file system is read-only.'],
];

/** Lets `good` calls of the named functions through and fails the rest. A write stops half way. */
function failAfter(good, code, names) {
  const disk = { hasFailed: false };
  for (const name of names) {
    const real = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      if (name === 'mkdirSync' && fs.existsSync(args[0])) return undefined;
      if (good-- > 0) return name === 'fsyncSync' ? undefined : real(...args);
      if (name === 'writeFileSync') real(args[0], args[1].slice(0, args[1].length / 2));
      disk.hasFailed = true;
      throw Object.assign(new Error(`${code}: ${name}`), {
        code,
        path: name === 'mkdirSync' ? args[0] : undefined,
      });
    });
  }
  return disk;
}

afterEach(() => vi.restoreAllMocks());

function setUp() {
  const sandbox = useSandbox();
  const { store } = sandbox;
  const { id } = openReview(store, ['plan.md'], sandbox.workspace).review;
  const reviewer = new Reviewer(store, id).say('earlier', { on: 'callback' });
  return { sandbox, store, id, reviewer, live: reviewer.live };
}

describe.each(FAULTS)('a disk that fails with %s', (code, names, cause) => {
  it('keeps all that was acknowledged, at whichever write it fails, and goes on once mended', () => {
    const { sandbox, store, id } = setUp();
    const start = sandbox.path('../start');
    fs.cpSync(store.home, start, { recursive: true });
    let good = 0;
    for (let hasFailed = true; hasFailed; good++) {
      fs.rmSync(store.home, { recursive: true });
      fs.cpSync(start, store.home, { recursive: true });
      const reviewer = new Reviewer(store, id);
      const { live } = reviewer;
      const [saved, typed] = ['saved', 'typed'].map((text) => reviewer.draft(text, { on: 'rate' }));
      const words = ({ review }) =>
        visibleThreads(review).flatMap(({ messages }) => messages.map(({ text }) => text));
      const reply = { thread: 't1', author: { role: 'agent' }, text: 'replied', resolve: false };
      const steps = [
        [() => saveDraft(live, saved), (now) => words(now).includes('saved')],
        [() => replyToThread(store, reply), (now) => words(now).includes('replied')],
        [
          () => keepDraft(live, typed),
          (now) => [...words(now), ...unsavedDrafts(now).map(({ text }) => text)].includes('typed'),
        ],
        [
          () => saveAnswer(live, { key: 'form', entries: [['name', { text: 'answered' }]] }),
          ({ review }) => review.answers.has('form'),
        ],
        [
          () => decide(live, { round: 1, verdict: 'changes-requested' }),
          ({ review }) => review.decisions.length === 1,
        ],
      ];

      const disk = failAfter(good, code, names);
      const messages = [];
      const failed = steps.findIndex(([run]) => {
        try {
          return void run();
        } catch (error) {
          return messages.push(describeError(error));
        }
      });
      vi.restoreAllMocks();
      ({ hasFailed } = disk);
      vi.spyOn(fs, 'fsyncSync').mockReturnValue();

      const done = failed < 0 ? steps : steps.slice(0, failed);
      const reopened = () => LiveReview.load(store, id);
      for (const message of messages) expect(message).toContain(cause);
      expect(done.filter(([, isThere]) => !isThere(reopened()))).toEqual([]);
      for (const [run, isThere] of steps) if (!isThere(reopened())) run();
      const now = reopened();
      expect([now.journal.damaged, words(now)]).toEqual([
        [],
        ['earlier', 'replied', 'saved', 'typed'],
      ]);
      expect(storedPackets(store, now.review.decisions)).toMatch(/earlier[^]*saved[^]*typed/);
      expect(store.list()).toMatchObject([{ threads: 3, verdict: 'changes-requested' }]);
      if (code === 'ENOSPC') expect(filesIn(store.home).join()).not.toContain('.tmp');
      vi.restoreAllMocks();
    }
    expect(good).toBeGreaterThan(30);
  });

  it('tells the page that typed words are not stored, and stores them when it can', async () => {
    const { store, reviewer, live } = setUp();
    const { call, session } = pageOn(live);
    const draft = reviewer.draft('half a thou');
    failAfter(0, code, names);
    await expect(call('keepDraft', draft)).rejects.toThrow(cause);
    await expect(
      call('decide', { round: 1, verdict: 'changes-requested', seen: { revisions: [] } }),
    ).rejects.toThrow(store.home);
    expect(await call('previewPacket', { verdict: null })).toContain('earlier');
    expect(session.drafts.unwritten().text).toBe('half a thou');

    vi.restoreAllMocks();
    expect(await call('previewPacket', { verdict: 'approved' })).toContain('half a thou');
    expect(session.drafts.unwritten()).toBeUndefined();
  });
});
