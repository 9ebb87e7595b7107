import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { collectVerdict } from '../../src/app/calls/verdicts';
import { damageNotices } from '../../src/app/damage';
import { LiveReview } from '../../src/app/live-review';
import { openReview, requestReview, standingDecisions } from '../../src/app/open';
import { currentPacket, previewPacket } from '../../src/app/packets';
import { followRename } from '../../src/app/renames';
import { reviewJson } from '../../src/app/review-json';
import { buildView } from '../../src/app/view';
import { filesIn } from '../../src/store/sweep';
import { markChecks, sendChecklist } from '../support/checklists';
import { useIsolation } from '../support/changes';
import { entriesIn, useKeptStore } from '../support/kept-store';
import { Reviewer } from '../support/review';
import { PLAN, useSandbox } from '../support/use-sandbox';

const DAMAGE = {
  missing: (file) => fs.rmSync(file),
  'cut off': (file) => fs.truncateSync(file, fs.statSync(file).size >> 1),
  zeroed: (file) => fs.writeFileSync(file, Buffer.alloc(fs.statSync(file).size)),
};

it.each(Object.keys(DAMAGE))('opens every review when any one file of the store is %s', (how) => {
  const { store } = useKeptStore();
  const ids = store.ids();
  const added = ids.flatMap((id) =>
    entriesIn(store, id).flatMap(({ events }, index) =>
      events
        .filter(({ type }) => type === 'thread-added')
        .map(({ thread }) => ({
          id,
          thread,
          entry: `${id}/events/${String(index + 1).padStart(8, '0')}`,
        })),
    ),
  );
  const journalOf = (id) => JSON.stringify(entriesIn(store, id));
  const journals = new Map(ids.map((id) => [id, journalOf(id)]));
  for (const file of filesIn(store.home)) {
    const whole = fs.readFileSync(file);
    const concerned = ids.filter(
      (id) => file.includes(id) || journals.get(id).includes(path.basename(file)),
    );
    DAMAGE[how](file);
    for (const id of concerned) {
      const live = new LiveReview(store, store.journal(id));
      const { problems } = buildView(live, false);
      reviewJson(live);
      if (!live.review.requests) previewPacket(live, 'changes-requested');
      const intact = added.filter((each) => each.id === id && !file.includes(each.entry));
      expect([...live.review.threads.keys()], file).toEqual(intact.map(({ thread }) => thread));
      const isLast = how === 'missing' && file > (filesIn(path.dirname(file)).sort().at(-1) ?? '');
      if (file.includes('/events/') && !isLast) expect(problems.join(), file).toContain(file);
    }
    expect(store.list().length).toBeGreaterThanOrEqual(ids.length - 1);
    fs.writeFileSync(file, whole);
  }
});

function useReview() {
  const sandbox = useSandbox();
  const { store, workspace } = sandbox;
  const { id } = openReview(store, ['plan.md'], workspace).review;
  const reviewer = new Reviewer(store, id).say('Keep it', { on: 'rate limit' });
  const reloaded = () => LiveReview.load(store, id);
  const lose = (hash) => fs.rmSync(store.blobs.pathOf(hash));
  return { sandbox, store, id, reviewer, live: reviewer.live, reloaded, lose };
}

describe('a missing blob', () => {
  it('that a thread was made on is named, and the thread is still sent', () => {
    const { sandbox, live, reloaded, lose } = useReview();
    lose(live.documents[0].saved.revision);
    expect(damageNotices(reloaded())).toEqual([]);
    sandbox.write('plan.md', `More.\n\n${PLAN}`);
    expect(damageNotices(reloaded())).toEqual([
      expect.stringMatching(/^The text under t1 is missing/),
    ]);
    expect(buildView(reloaded(), false).threads[0].place).toBeUndefined();
    expect(currentPacket(reloaded())).toContain('Keep it');
  });

  it('that held a packet makes its threads unsent again, and never blocks the agent', async () => {
    const { sandbox, store, reviewer, live, reloaded, lose } = useReview();
    reviewer.decide('changes-requested');
    lose(live.review.decisions[0].packet);
    expect(damageNotices(reloaded())).toEqual([
      expect.stringMatching(/^The feedback of round 1 is missing/),
    ]);
    expect(standingDecisions(reloaded())).toEqual([]);
    const caller = {
      store,
      cwd: sandbox.workspace,
      window: 'window',
      requester: { name: 'Agent', pids: [] },
    };
    expect(await collectVerdict(caller, reloaded(), { timeoutMs: 0 })).toBe('timed-out');
    expect([store.list()[0].unsent, damageNotices(reloaded())]).toEqual([1, []]);
    expect(currentPacket(reloaded())).toContain('Keep it');
  });

  it("that held the person's edit is named", () => {
    const { sandbox, live, reloaded, lose } = useReview();
    live.recordEdit(sandbox.write('plan.md', `${PLAN}4. Mine\n`), PLAN);
    lose(live.review.edits.get(live.review.documents[0].file).edits[0].after);
    expect(damageNotices(reloaded())).toEqual([expect.stringContaining('your edits to plan.md')]);
  });

  it('that held a checklist is named, and the results are still sent', async () => {
    const sandbox = useIsolation();
    const live = await sendChecklist(sandbox);
    markChecks(live, { once: { choice: 'failed', note: 'It works twice' } });
    fs.rmSync(sandbox.store.blobs.pathOf(live.review.checklist.revision));
    expect(damageNotices(live)).toEqual([expect.stringContaining('words of the checklist')]);
    expect(currentPacket(live)).toContain('It works twice');
  });
});

describe('a reviewed file', () => {
  const quotes = (live) =>
    reviewJson(live).threads.map(({ file, anchor }) => [file, anchor?.quote]);

  it('that is deleted keeps its last text, takes comments and is sent', () => {
    const { sandbox, reviewer, reloaded } = useReview();
    fs.rmSync(sandbox.path('plan.md'));
    reviewer.say('And this', { on: 'callback' });
    expect(buildView(reloaded(), false).documents[0].notice).toContain('was deleted or moved');
    expect(currentPacket(reloaded())).toMatch(/cannot be read now[^]*And this[^]*Keep it/);
  });

  it('that is renamed keeps its review, and leaves its name to another', () => {
    const { sandbox, store, id } = useReview();
    const open = (name) => openReview(store, [name], sandbox.workspace);
    sandbox.write('copy.md', PLAN);
    expect(open('copy.md').review.id).not.toBe(id);
    fs.renameSync(sandbox.path('plan.md'), sandbox.path('auth.md'));
    const live = open('auth.md');
    requestReview(live);
    expect([live.review.id, quotes(live)]).toEqual([id, [['auth.md', 'rate limit']]]);
    sandbox.write('plan.md', '# Another plan\n');
    expect(open('plan.md').review.id).not.toBe(id);
  });

  it('goes along with its folder and back, but never over a file that has a review', () => {
    const { sandbox, store, id, reloaded } = useReview();
    const rename = (from, to) => {
      fs.renameSync(sandbox.path(from), sandbox.path(to));
      const reviewed = store.list().flatMap(({ files }) => files);
      followRename(store, reviewed, sandbox.path(from), sandbox.path(to));
      return quotes(reloaded());
    };
    fs.mkdirSync(sandbox.path('docs'));
    rename('plan.md', 'docs/plan.md');
    expect(rename('docs', 'plans')).toEqual([['plans/plan.md', 'rate limit']]);
    expect(rename('plans/plan.md', 'plan.md')).toEqual([['plan.md', 'rate limit']]);
    const other = openReview(store, [sandbox.write('other.md', '# Other\n')], sandbox.workspace);
    expect(rename('plan.md', 'other.md')).toEqual([['plan.md', undefined]]);
    expect(
      ['plan.md', 'other.md'].map((name) => store.reviewOfSubject(sandbox.path(name))),
    ).toEqual([id, other.review.id]);
  });
});
