import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openedChecklist } from '../../src/app/calls/checklist-subject';
import { openedDocuments } from '../../src/app/calls/subjects';
import { callTool } from '../../src/app/calls/tools';
import { askForReview } from '../../src/app/calls/verdicts';
import { deliver } from '../../src/app/deliver';
import { looksLikeNewTask, startAfresh } from '../../src/app/fresh-start';
import { LiveReview } from '../../src/app/live-review';
import { isSameCaller } from '../../src/app/ownership';
import { revisionOfText } from '../../src/app/scratch';
import { isAlive } from '../../src/app/succession';
import { askersTerminal, pickKey, recipientIn } from '../../src/app/terminals';
import { buildView } from '../../src/app/view';
import { markOf } from '../../src/workspace/processes';
import { TestCaller } from '../support/callers';
import { useIsolation } from '../support/changes';
import { askedReviews, Reviewer } from '../support/review';
import { until } from '../support/until';
import { PLAN } from '../support/use-sandbox';

const OTHER = '# Add OAuth login\n\nDrop the database.\n';
const REPLACED = { reason: 'replaced' };

function usePlan() {
  const sandbox = useIsolation();
  sandbox.write('plan.md', PLAN);
  sandbox.announceWindow();
  return {
    sandbox,
    store: sandbox.store,
    session: (id) => new TestCaller(sandbox, id).start(),
    person: (id) => new Reviewer(sandbox.store, id),
  };
}

const recordingRoute = (sent) => ({
  name: 'terminal',
  send: async (packet) => (sent.push(packet), { outcome: 'pasted', detail: '' }),
});

it('takes no hook that outlives its killed agent for a sign of life, but a new prompt', async () => {
  const { store, session } = usePlan();
  const { hooks } = await session('a');
  const record = () => store.sessions.get({ agent: 'claude', session: 'a' });
  store.sessions.put({ ...record(), runner: { pid: process.pid, started: 'another process' } });
  await hooks.fire('Stop');
  expect(isAlive(record())).toBe(false);
  await hooks.fire('UserPromptSubmit', { prompt: 'Go on.' });
  expect(isAlive(record())).toBe(true);
});

it('hands no approval of a later text to a caller that never had an answer', async () => {
  const { sandbox, session, person } = usePlan();
  const agent = await session('a');
  const { id } = (await agent.ask('plan.md')).review;
  person(id).say('Shorter').decide('changes-requested');
  sandbox.write('plan.md', OTHER);
  person(id).decide('approved');
  expect(await agent.collect(id)).toEqual(REPLACED);
});

describe('a caller whose text is replaced', () => {
  it.each([
    ['two sessions', 'a', 'b'],
    ['two subagents of one session', 'a', 'a'],
    ['two callers with no session', undefined, undefined],
    ['a session and a caller with none', 'a', undefined],
  ])('is told so, and only the other is approved: %s', async (_, one, two) => {
    const { sandbox, person } = usePlan();
    const first = await new TestCaller(sandbox, one).review('plan.md');
    sandbox.write('plan.md', OTHER);
    const second = await new TestCaller(sandbox, two).review('plan.md');
    person(second.id).decide('approved');
    expect(await first.result).toEqual(REPLACED);
    expect(await second.result).toMatchObject({ verdict: 'approved' });
  });

  it('is not one whose very text another asks about too', async () => {
    const { sandbox, person } = usePlan();
    const both = [
      await new TestCaller(sandbox).review('plan.md'),
      await new TestCaller(sandbox).review('plan.md'),
    ];
    person(both[0].id).decide('approved');
    for (const { result } of both) expect(await result).toMatchObject({ verdict: 'approved' });
  });

  it('is told so if that happened before it could ask, and displaces nobody', async () => {
    const { sandbox, person } = usePlan();
    const slow = new TestCaller(sandbox);
    sandbox.write('plan.md', OTHER);
    const opened = openedDocuments(slow.caller, ['plan.md'], {
      [sandbox.path('plan.md')]: revisionOfText(PLAN),
    });
    const quick = await new TestCaller(sandbox).review('plan.md');
    expect(askForReview(slow.caller, opened)).toBe('replaced');
    person(quick.id).decide('approved');
    expect(await quick.result).toMatchObject({ verdict: 'approved' });
  });

  it('gets no approval of a text that nobody submitted, by any route, until it submits that', async () => {
    const { sandbox, session, person } = usePlan();
    const agent = await session('a');
    const { id, result } = await agent.review('plan.md');
    sandbox.write('plan.md', OTHER);
    const { live } = person(id).decide('approved');
    expect([await result, await agent.collect(id)]).toEqual([REPLACED, REPLACED]);
    const sent = [];
    await deliver(live, [recordingRoute(sent)]);
    expect([sent, buildView(live, false).outcome.delivery]).toMatchObject([
      [],
      { outcome: 'failed', detail: expect.stringContaining('submitted another text') },
    ]);
    expect(await (await agent.review('plan.md')).result).toMatchObject({ verdict: 'approved' });
  });

  it('is not one whose text the person edited, or gave a status', async () => {
    const { sandbox, session, person } = usePlan();
    const { id, result } = await (await session('a')).review('plan.md');
    const marked = `---\nstatus: in-review\n---\n${PLAN}`;
    sandbox.write('plan.md', marked);
    const reviewer = person(id);
    reviewer.live.recordEdit(sandbox.write('plan.md', marked.replace('Remove', 'Keep')), marked);
    reviewer.decide('approved');
    expect(await result).toMatchObject({
      verdict: 'approved',
      packet: expect.stringContaining('+3. Keep'),
    });
  });

  it('is told so by `wait`, whichever review the person approves', async () => {
    const { sandbox, session, person } = usePlan();
    const [a, b] = [await session('a'), await session('b')];
    const first = await a.ask('plan.md');
    sandbox.write('plan.md', OTHER);
    const second = await b.ask('plan.md');
    for (const { review } of [first, second]) person(review.id).decide('approved');
    expect(await a.collect(first.review.id)).toEqual(REPLACED);
    expect(await b.collect(second.review.id)).toMatchObject({ verdict: 'approved' });
    first.refresh();
    expect(buildView(first, false).problems.join()).toContain('has put its own text');
  });

  it('is told so by `wait` in the next round, where the last text is its own again', async () => {
    const { sandbox, session, person } = usePlan();
    const agent = await session('a');
    const { id, result } = await agent.review('plan.md');
    person(id).decide('changes-requested');
    await result;
    sandbox.write('plan.md', `${PLAN}4. Revised\n`);
    const waiting = await agent.wait(id);
    sandbox.write('plan.md', OTHER);
    person(id).decide('approved');
    expect(await waiting.result).toEqual(REPLACED);
  });

  it("is told so by the plan's hook, which denies, and leaves the other's round open", async () => {
    const { sandbox, store, session } = usePlan();
    const agent = await session('a');
    const decision = agent.propose('plan.md');
    await until('the hook to ask', () => askedReviews(store).length > 0);
    sandbox.write('plan.md', OTHER);
    const { id } = await new TestCaller(sandbox).review('plan.md');
    expect(await decision).toEqual({
      behavior: 'deny',
      message: expect.stringContaining('was replaced'),
    });
    await agent.hooks.fire('Stop');
    expect(store.summary(id).verdict).toBeNull();
  });

  it('is told so by the tools', async () => {
    const { sandbox, store, person } = usePlan();
    const { caller } = new TestCaller(sandbox, 'a');
    const call = (name, input) =>
      callTool(name, input, { ...caller, signal: new AbortController().signal, waitTool: 'wait' });
    const text = call('review', { files: ['plan.md'] });
    const [{ caller: waiting }] = await until(
      'the tool to ask',
      () => askedReviews(store).length > 0 && askedReviews(store),
    );
    sandbox.write('plan.md', OTHER);
    await new TestCaller(sandbox, 'b').ask('plan.md');
    person(waiting.review).decide('approved');
    for (const answer of [await text, await call('wait', { id: waiting.review })])
      expect(answer).toMatch(/^No verdict: what you submitted was replaced/);
  });

  it('is told so of a checklist, and two sessions each keep their own', async () => {
    const { sandbox, person } = usePlan();
    const ask = async ({ caller }, check) => {
      const json = JSON.stringify({ title: 'Checks', items: [{ check }] });
      const opened = await openedChecklist(caller, { json });
      askForReview(caller, opened);
      return opened.live.review.id;
    };
    const [a, b, other] = [
      new TestCaller(sandbox, 'a'),
      new TestCaller(sandbox, 'b'),
      new TestCaller(sandbox),
    ];
    const id = await ask(a, 'First');
    expect([await ask(b, 'Second'), await ask(other, 'Third')].map((each) => each === id)).toEqual([
      false,
      true,
    ]);
    person(id).decide('approved');
    expect(await a.collect(id)).toEqual(REPLACED);
  });
});

describe('feedback that nobody collected', () => {
  async function leftBy(agent, { person }) {
    const { review } = await agent.ask('plan.md');
    person(review.id).say('Only for the first').decide('changes-requested');
    return review.id;
  }
  const FEEDBACK = { packet: expect.stringContaining('Only for the first') };

  it.each([
    ['ended', (a) => a.end()],
    ['still runs', () => {}],
  ])(
    'stays for its session, which %s, and never goes to one that ran beside it',
    async (_, then) => {
      const project = usePlan();
      const [b, a] = [await project.session('b'), await project.session('a')];
      const later = await project.session('later');
      const id = await leftBy(a, project);
      await then(a);
      for (const other of [b, later]) {
        const asked = await other.review('plan.md', 0);
        expect([await asked.result, asked.live.review.threads.size]).toEqual([
          { reason: 'timed-out' },
          0,
        ]);
        expect(await other.collect(id)).toEqual({ reason: 'not-yours' });
      }
      await a.start();
      expect(await (await a.review('plan.md')).result).toMatchObject({ id, ...FEEDBACK });
    },
  );

  it('goes to the session that `/clear` began, unless the first was resumed beside it', async () => {
    for (const isResumed of [false, true]) {
      const project = usePlan();
      const a = await project.session('a');
      const id = await leftBy(a, project);
      await a.end();
      const next = await project.session('next');
      if (isResumed) await (await a.start()).end();
      expect(await next.collect(id)).toMatchObject(isResumed ? { reason: 'not-yours' } : FEEDBACK);
    }
  });

  it('goes by its id to the very process that asked, whichever session that is now taken for', async () => {
    const project = usePlan();
    const [a, b] = ['a', 'b'].map(
      (id) => new TestCaller(project.sandbox, id, { pids: [7], started: '1' }),
    );
    expect(await b.collect(await leftBy(a, project))).toMatchObject(FEEDBACK);
  });

  it('does not go to a session that no hook has told of, to another agent, or to a caller with no session', async () => {
    const callers = [['unheard'], [undefined, { agent: 'gemini' }], []];
    for (const caller of callers) {
      const project = usePlan();
      const a = await project.session('a');
      const id = await leftBy(a, project);
      await a.end();
      const asked = await new TestCaller(project.sandbox, ...caller).review('plan.md', 0);
      expect(await asked.result).toEqual({ reason: 'timed-out' });
      expect(LiveReview.load(project.store, id).review.threads.size).toBe(1);
    }
  });
});

it.runIf(process.platform === 'linux')(
  'tells callers with no session apart by their processes',
  async () => {
    const { store } = usePlan();
    const start = async () => {
      const child = spawn('sleep', ['60']);
      onTestFinished(() => void child.kill());
      // A process's start is known to a hundredth of a second.
      await sleep(30);
      return {
        pid: child.pid,
        ...markOf(child.pid),
        end: () => (child.kill(), once(child, 'exit')),
      };
    };
    const [allAlong, agent, shell] = [await start(), await start(), await start()];
    const earlier = { pids: [shell.pid, agent.pid, process.pid], started: shell.started };
    await shell.end();
    const [nextShell, nextAgent] = [await start(), await start()];
    const isSame = (...from) =>
      isSameCaller(store, earlier, { pids: [...from.map(({ pid }) => pid), process.pid] });
    expect([isSame(nextShell, agent), isSame(nextAgent), isSame(allAlong)]).toEqual([
      true,
      false,
      false,
    ]);
    await agent.end();
    expect([isSame(nextAgent), isSame(nextShell, allAlong)]).toEqual([true, false]);
  },
);

describe('the terminal that gets feedback unasked', () => {
  const terminal = (pid, session?) => {
    const facts = { shellPid: pid - 1, foreground: [{ pid, words: ['claude'] }] };
    const sessions = session ? [{ agent: 'claude', session, pids: [pid] }] : [];
    return { facts, recipient: recipientIn(facts, sessions) };
  };
  const asked = (session, ...pids) => ({
    requester: { agent: session && 'claude', session, pids },
  });

  it("is that of the session that asked, and never the only agent's in its place", () => {
    const { sessions } = usePlan().store;
    const [first, second] = [terminal(11, 'a'), terminal(21)];
    const chosen = (review, among = [first, second]) => askersTerminal(among, review, sessions);
    expect(chosen(asked('a', 99))).toBe(first);
    expect(chosen({ session: { agent: 'claude', session: 'a' } })).toBe(first);
    expect(chosen(asked(undefined, 22, 21))).toBe(second);
    for (const review of [asked(undefined, 99), asked('gone', 99), {}])
      expect(chosen(review, [first])).toBeUndefined();
  });

  it('is that of its process only while no other work runs there', async () => {
    const { store, session } = usePlan();
    await session('beside');
    await (await session('a')).end();
    await session('cleared');
    const gets = (id) =>
      askersTerminal([terminal(11, id)], asked('a', 11), store.sessions) !== undefined;
    expect([gets('cleared'), gets('beside')]).toEqual([true, false]);
  });

  it('is no longer the one that the person picked once another program runs there, or another session asks', () => {
    const picked = pickKey(asked('a'), terminal(11));
    const restarted = { ...terminal(12), facts: terminal(11).facts };
    expect(
      [
        pickKey(asked('a'), terminal(11)),
        pickKey(asked('a'), restarted),
        pickKey(asked('b'), terminal(11)),
      ].map((key) => key === picked),
    ).toEqual([true, false, false]);
  });
});

describe('another task in the same file', () => {
  const TASK = '# Export jobs\n\nQueue them.\n';

  async function approved() {
    const project = usePlan();
    const agent = await project.session('a');
    const { id, result } = await agent.review('plan.md');
    project.person(id).say('An old note', { on: 'rate limit' }).decide('approved');
    await result;
    return { ...project, agent, id };
  }

  it.each([
    [TASK, true],
    [OTHER.replace('Drop', 'Stop.\nDrop'), true],
    [`${PLAN}4. One more step\n`, false],
  ])('is offered a fresh start, and a revision is not: %j', async (text, isOffered) => {
    const { sandbox, agent } = await approved();
    sandbox.write('plan.md', text);
    expect(buildView(await agent.ask('plan.md'), false).looksLikeNewTask ?? false).toBe(isOffered);
  });

  it('takes the waiting caller to round 1 of a new review, and the old one keeps all that it had', async () => {
    const { sandbox, store, agent, id, person } = await approved();
    sandbox.write('plan.md', TASK);
    const { result } = await agent.review('plan.md');
    const old = LiveReview.load(store, id);
    const fresh = startAfresh(old);
    expect([startAfresh(old), store.reviewOfSubject(sandbox.path('plan.md'))]).toEqual([
      fresh,
      fresh,
    ]);
    expect([store.summary(fresh), store.summary(id)]).toMatchObject([
      { title: 'Export jobs', round: 1, verdict: null, threads: 0 },
      { title: 'Add OAuth login', round: 1, verdict: 'approved', threads: 1 },
    ]);
    old.refresh();
    expect(buildView(old, false).threads).toMatchObject([
      { quote: 'rate limit', place: { startLine: 7 } },
    ]);
    person(fresh).say('A new note').decide('changes-requested');
    expect(await result).toMatchObject({
      id: fresh,
      packet: expect.stringMatching(/round 1[^]*A new note/),
    });
    expect((await agent.ask('plan.md')).review.id).toBe(fresh);
  });

  it("takes the plan's hook along, and `wait` with the old id", async () => {
    const { sandbox, store, agent, id, person } = await approved();
    sandbox.write('plan.md', TASK);
    const decision = agent.propose('plan.md');
    await until('the hook to ask', () => askedReviews(store).length > 0);
    const fresh = startAfresh(LiveReview.load(store, id));
    person(fresh).say('A new note').decide('approved');
    expect(await decision).toMatchObject({ behavior: 'allow', updatedInput: { plan: TASK } });
    expect(store.sessions.list()[0].proposal).toEqual({ review: fresh, round: 1 });
    expect(await agent.collect(id)).toMatchObject({ id: fresh, verdict: 'approved' });
  });

  it('is no longer offered one once the person has said something of it', async () => {
    const { sandbox, agent, id, person } = await approved();
    sandbox.write('plan.md', TASK);
    await agent.ask('plan.md');
    const { live } = person(id).say('On the new task');
    expect(looksLikeNewTask(live)).toBe(false);
    expect(() => startAfresh(live)).toThrow('has gone on meanwhile');
  });
});
