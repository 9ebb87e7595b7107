import { expect, it, onTestFinished } from 'vitest';
import { handOverRound, sendFeedback } from '../../src/app/following/send';
import { openReview, requestReview } from '../../src/app/open';
import { Owner } from '../../src/app/owner';
import { buildView } from '../../src/app/view';
import { shownIn } from '../../src/core/seen';
import { standaloneHost } from '../../src/server/browser/standalone';
import { useIsolation } from '../support/changes';
import { markChecks, sendChecklist } from '../support/checklists';
import { PLAN } from '../support/critiques';
import { write } from '../support/pull-requests';
import { Reviewer } from '../support/review';

/** A review as a window follows it, and a route that collects what it is sent. */
function follow({ store }, live) {
  const owner = new Owner();
  onTestFinished(() => owner.dispose());
  const { reviews } = standaloneHost(owner, { store, assets: '', warn: expect.fail });
  const { review } = reviews.hold(live.review.id);
  const packets = [];
  const route = {
    name: 'chat',
    send: async (packet) => (packets.push(packet), { outcome: 'delivered', detail: 'the chat' }),
  };
  const verdicts = () => review.live.review.decisions.map(({ verdict }) => verdict);
  return { review, route, packets, verdicts, person: new Reviewer(store, live.review.id) };
}

function usePlan() {
  const sandbox = useIsolation();
  sandbox.write('plan.md', PLAN);
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  return { sandbox, live, ...follow(sandbox, live) };
}

it('hands a round over once, however often and late its button is pressed', async () => {
  const { review, route, packets, verdicts, person } = usePlan();
  person.say('Why Friday?');
  await sendFeedback(review, { routes: [] });
  await Promise.all([handOverRound(review, 1, route), handOverRound(review, 1, route)]);
  person.say('Not ready to go yet.');
  expect(await handOverRound(review, 1, route)).toBe(
    'Round 1 was sent already. Delivered to the chat.',
  );
  expect([packets.length, verdicts()]).toEqual([1, ['changes-requested']]);

  await sendFeedback(review, { routes: [] });
  expect(await handOverRound(review, 1, route)).toContain('has moved on since round 1');
  expect(packets).toHaveLength(1);
});

it('stores no empty round, and sends nothing twice, when a command is repeated', async () => {
  const { review, route, packets, verdicts, person } = usePlan();
  const send = () => sendFeedback(review, { routes: [route], isChosen: true });
  expect(await send()).toMatchObject({ reason: 'nothing' });
  person.say('Why Friday?').decide('changes-requested');
  expect(await Promise.all([send(), send()])).toMatchObject([undefined, { reason: 'busy' }]);
  expect(await send()).toMatchObject({ reason: 'nothing' });
  expect([packets.length, verdicts()]).toEqual([1, ['changes-requested']]);
});

it('answers no request that the panel has not shown', async () => {
  const { sandbox, live, review, route, verdicts, person } = usePlan();
  person.say('Why Friday?');
  const shown = shownIn(buildView(review.live, false));
  sandbox.write('plan.md', '# Drop the database\n');
  live.recordRevisions();
  requestReview(live, { requester: { name: 'Agent', pids: [] } });
  await expect(sendFeedback(review, { routes: [route], shown })).rejects.toThrow(
    'has changed since you saw it',
  );
  expect(verdicts()).toEqual([]);
});

it.each([
  ['every check has passed', { a: 'passed', b: 'passed' }, undefined, 'no-failure'],
  ['the others are still open', { a: 'passed' }, undefined, 'no-failure'],
  ['one has failed', { a: 'passed', b: 'failed' }, undefined, undefined],
  ['one has a note', { a: 'passed', b: { choice: 'passed', note: 'Slow.' } }, undefined, undefined],
  ['there is a comment too', { a: 'passed', b: 'passed' }, 'Add a test.', undefined],
])(
  'requests changes on a checklist only if it asks for some: %s',
  async (_, marks, said, reason) => {
    const sandbox = useIsolation();
    const items = ['a', 'b'].map((id) => ({ id, check: `It does ${id}` }));
    const live = await sendChecklist(sandbox, { title: 'Login', items });
    markChecks(live, marks);
    const { review, route, verdicts } = follow(sandbox, live);
    if (said) write(live, { type: 'thread', kind: 'comment' }, said);
    expect((await sendFeedback(review, { routes: [route] }))?.reason).toBe(reason);
    expect(verdicts()).toEqual(reason ? [] : ['changes-requested']);
  },
);
