import { describe, expect, it } from 'vitest';
import { markPlan } from '../../src/app/library/change-plan';
import { writeThreads } from '../../src/app/library/write-threads';
import { collectableDecisions, openReview, requestReview } from '../../src/app/open';
import { openOwnReview, standingFor } from '../../src/app/submissions';
import { threadViews } from '../../src/app/view';
import { currentRound } from '../../src/core/model';
import { withoutBookkeeping } from '../../src/core/planc/bookkeeping';
import { Reviewer } from '../support/review';
import { useSandbox } from '../support/use-sandbox';

const BODY = '# Plan\n\n- [ ] Add the callback\n- [ ] Write tests\n\n```\n- [ ] sample\n```\n';
const PLAN = `---\nstatus: proposed\n---\n${BODY}`;

const rewrite = (from, to) => (sandbox) =>
  sandbox.write('plan.md', sandbox.read('plan.md').replace(from, to));

const BOOKKEEPING = [
  ['a status', (sandbox) => markPlan(sandbox.path('plan.md'), () => ({ status: 'active' }))],
  ['a label', (sandbox) => markPlan(sandbox.path('plan.md'), () => ({ labels: ['api'] }))],
  ['a status in its own words', rewrite('proposed', 'accepted')],
  ['a tick', rewrite('[ ]', '[x]')],
  ['writing threads into it', (sandbox, live) => writeThreads(live, sandbox.path('plan.md'))],
];

function decided(verdict) {
  const sandbox = useSandbox({ 'plan.md': PLAN });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  new Reviewer(sandbox.store, live.review.id).say('Why?', { on: 'tests' }).decide(verdict);
  live.refresh();
  return { sandbox, live };
}

function askAgain({ store, workspace }) {
  const agent = { name: 'Agent', pids: [] };
  const { live, submitted } = openOwnReview(store, ['plan.md'], workspace, agent);
  return standingFor(live, agent, 'documents', submitted);
}

describe.each(BOOKKEEPING)('%s', (_name, keep) => {
  it('opens no round after a request for changes', () => {
    const { sandbox, live } = decided('changes-requested');
    keep(sandbox, live);
    expect(sandbox.read('plan.md')).not.toBe(PLAN);
    live.recordRevisions();
    expect(currentRound(live.review)).toEqual({ round: 1, verdict: 'changes-requested' });
    expect(threadViews(live).map(({ progress }) => progress)).toEqual([undefined]);

    rewrite('the callback', 'a route')(sandbox);
    live.recordRevisions();
    expect(currentRound(live.review)).toEqual({ round: 2, verdict: null });
  });

  it('cancels no approval, whether the agent waits for it or asks again', () => {
    const { sandbox, live } = decided('approved');
    keep(sandbox, live);
    expect(collectableDecisions(live)).toMatchObject([{ verdict: 'approved' }]);
    expect(askAgain(sandbox)).toMatchObject([{ verdict: 'approved' }]);

    rewrite('the callback', 'a route')(sandbox);
    expect(collectableDecisions(live)).toEqual([]);
  });
});

it('is in the text that the next round begins on', () => {
  const { sandbox, live } = decided('changes-requested');
  rewrite('[ ]', '[x]')(sandbox);
  requestReview(live);
  expect(live.textOf(live.review.documents[0].revision)).toBe(sandbox.read('plan.md'));
});

it('is no edit to tell of when the person saves it after a verdict', () => {
  const { sandbox, live } = decided('approved');
  rewrite('[ ]', '[x]')(sandbox);
  live.recordEdit(sandbox.path('plan.md'), PLAN);
  expect(currentRound(live.review)).toEqual({ round: 1, verdict: 'approved' });
});

it("tells of the person's tick during a round, which may be an answer", () => {
  const { sandbox, live } = decided('changes-requested');
  requestReview(live);
  rewrite('[ ]', '[x]')(sandbox);
  live.recordEdit(sandbox.path('plan.md'), PLAN);
  new Reviewer(sandbox.store, live.review.id).decide('changes-requested');
  live.refresh();
  expect(live.textOf(live.review.decisions[1].packet)).toContain('+- [x] Add the callback');
});

it.each([
  [true, BODY, `---\nlabels:\n  - api\nstatus: done\n---\n\n${BODY}`],
  [true, '1. [ ]* Task\n> - [X] Other\n', '1. [-]* Task\n> - [ ] Other\n'],
  [
    true,
    '---\ntodos:\n  - id: a\n    status: pending\n---\n',
    '---\ntodos:\n  - id: a\n    status: completed\n---\n',
  ],
  [false, BODY, BODY.replace('[ ] sample', '[x] sample')],
  [false, '- [x](a)\n', '- [ ](a)\n'],
  [false, PLAN, PLAN.replace('proposed', 'proposed\nowner: me')],
  [false, PLAN, PLAN.replace('proposed', 'proposed\n  and drop the table')],
  [false, `${BODY}status: a\n`, `${BODY}status: b\n`],
])('is all that differs (%s) between %j and %j', (expected, before, after) =>
  expect(withoutBookkeeping(before) === withoutBookkeeping(after)).toBe(expected),
);
