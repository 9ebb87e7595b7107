import { randomUUID } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ruleOnFinding, saveDraft } from '../../src/app/comments';
import { critique } from '../../src/app/critique/critique';
import {
  changesSubject,
  currentChanges,
  fileSubject,
  lastReplySubject,
} from '../../src/app/critique/subjects';
import { decide } from '../../src/app/decide';
import { recordDelivery } from '../../src/app/deliver';
import { askThread } from '../../src/app/model/ask-thread';
import { writeChecklist, writeRig } from '../../src/app/model/write';
import { openReview } from '../../src/app/open';
import { unsentCount } from '../../src/app/outbox/outbox';
import { previewPacket } from '../../src/app/packets';
import { threadViews } from '../../src/app/view';
import { splitIntoParts } from '../../src/core/critique/parts';
import { readWish } from '../../src/core/critique/wish';
import { summarise } from '../../src/core/summary';
import { CRITIQUE, critiqueOf, finding, PLAN, scripted } from '../support/critiques';
import { Repository } from '../support/repository';
import { useSandbox } from '../support/use-sandbox';

function setUp(text = PLAN) {
  const sandbox = useSandbox({ 'plan.md': text });
  const { store, workspace: cwd } = sandbox;
  const run = (model, options = {}, subject = fileSubject(store, 'plan.md', cwd)) =>
    critique(model, subject, { cwd, ...options });
  return { sandbox, store, cwd, run };
}

const say = (live, target, text) =>
  saveDraft(live, { id: randomUUID(), target, text, original: '', images: [], updatedAt: 0 });
const placed = (live) =>
  threadViews(live).map(
    ({ finding: { label }, place, quote }) => `${label} ${place?.startLine} ${quote}`,
  );

describe('a critique', () => {
  it('numbers its findings by severity, and pins only a quote that stands in one place', async () => {
    const { run, sandbox } = setUp();
    const more = critiqueOf(
      finding('Retry twice', 'Which?', { line: 6 }),
      finding('8| Ship', 'Numbered.'),
      finding('ship on friday', 'Not as written.'),
    );
    await run(scripted([`Here it is:\n\`\`\`json\n${CRITIQUE}\n\`\`\`\nI hope that helps.`]));
    const { live } = await run(scripted([more]));
    expect(placed(live)).toEqual([
      'C1 3 tokens in\nlocalStorage',
      'C2 8 Ship on Friday',
      'C3 undefined undefined',
      'C4 undefined undefined',
      'C5 8 Ship',
      'C6 undefined undefined',
    ]);
    expect(sandbox.read('plan.md')).toBe(PLAN);
  });

  it('keeps to a selection, and tells the model of the lens', async () => {
    const { run, store, cwd } = setUp();
    const model = scripted([CRITIQUE]);
    const { live } = await run(
      model,
      { lens: { lens: 'reader', about: 'a new hire' } },
      fileSubject(store, 'plan.md', cwd, { select: (lines) => lines.spanOf(8) }),
    );
    expect(model.asked[0].prompt).toMatch(
      /a new hire[^]*File: plan\.md\n8\| Ship on Friday\.\n```/,
    );
    expect([placed(live)[0], live.review.critiques[0]]).toMatchObject([
      'C1 undefined undefined',
      { subject: 'plan.md:8', lensLabel: 'As a new hire' },
    ]);
  });

  it('shows every character once, in parts that fit', () => {
    const line = fc.oneof(fc.constant(''), fc.stringMatching(/^[a-z ]{1,700}$/, { size: 'max' }));
    fc.assert(
      fc.property(
        fc.array(fc.array(line, { minLength: 1, maxLength: 20 }), { minLength: 1, maxLength: 3 }),
        (files) => {
          const materials = files.map((lines, index) => ({
            file: `${index}`,
            path: `${index}`,
            text: lines.join('\n'),
            passages: [{ start: 0, end: lines.join('\n').length }],
          }));
          const parts = splitIntoParts(materials, 300);
          expect(parts.filter(({ listing }) => listing.length > 300)).toEqual([]);
          const shown = parts.flatMap(({ listing }) => listing.match(/(?<=^\d+\| ).*/gm) ?? []);
          expect(shown.join('')).toBe(files.flat().join(''));
        },
      ),
    );
  });

  it('reads a long file in parts, and keeps what it has when a later part fails', async () => {
    const text = Array.from(
      { length: 300 },
      (_, index) => `Paragraph number ${index} is here.\n`,
    ).join('\n');
    const lastOf = ({ prompt }) =>
      critiqueOf(finding(prompt.match(/Paragraph number \d+ /g).at(-1), 'The last.'));
    const whole = await setUp(text).run(
      scripted([lastOf, lastOf, lastOf, 'All told, sound.'], { mostInput: 9000 }),
    );
    expect([placed(whole.live).at(-1), whole.critique.assessment]).toEqual([
      'C3 599 Paragraph number 299',
      'All told, sound.',
    ]);
    const cut = await setUp(text).run(
      scripted([lastOf, new Error('Out of quota.')], { mostInput: 9000 }),
    );
    expect([cut.threads.length, cut.problem]).toEqual([
      1,
      'Only 1 of 3 parts were critiqued. Out of quota.',
    ]);
  });

  it('judges changes by their new lines, as code', async () => {
    const { run, sandbox, store, cwd } = setUp();
    Repository.init(sandbox, { 'a.ts': 'check();\nsave();\n', 'gone.ts': 'old();\n' }).write({
      'a.ts': 'save(token);\n',
      'gone.ts': null,
    });
    const model = scripted([
      critiqueOf(
        finding('save(token)', 'Unchecked.'),
        finding('check()', 'It was needed.', { file: 'a.ts' }),
      ),
    ]);
    const { live, critique: made } = await run(
      model,
      {},
      changesSubject(await currentChanges(store, cwd)),
    );
    expect(model.asked[0].prompt).toContain(
      'File: a.ts\n-| check();\n-| save();\n1+| save(token);\nFile: gone.ts\n-| old();',
    );
    expect([placed(live), made.lens, live.review.focus]).toEqual([
      ['C1 1 save(token)', 'C2 undefined undefined'],
      'code',
      'changes',
    ]);
  });

  it("judges the agent's last reply, and sends the feedback to its session", async () => {
    const { run, store, cwd } = setUp();
    expect(() => lastReplySubject(store, cwd)).toThrow('No agent is known to have replied');
    store.sessions.put({
      agent: 'claude',
      session: 'one',
      idle: true,
      pids: [],
      cwd,
      lastReply: PLAN,
    });
    const { live } = await run(scripted([CRITIQUE]), {}, lastReplySubject(store, cwd));
    expect([placed(live)[1], live.review.session]).toEqual([
      'C2 8 Ship on Friday',
      { agent: 'claude', session: 'one' },
    ]);
  });

  it('asks again with what was wrong with a reply', async () => {
    const model = scripted([
      'Looks fine!',
      critiqueOf({ severity: 'huge', comment: 'x' }),
      CRITIQUE,
    ]);
    expect((await setUp().run(model)).threads).toHaveLength(3);
    expect(model.asked.slice(1)).toMatchObject([
      { session: 's1', prompt: expect.stringContaining('not valid JSON') },
      { prompt: expect.stringContaining('findings[0].severity must be one of high, medium, low') },
    ]);
  });

  const never = () => new Promise(() => {});
  it.each([
    ['malformed', '{"findings": 3}', {}, 'Scripted gave no usable reply in 3 tries.'],
    ['empty', ' \n', {}, 'Scripted gave an empty reply.'],
    ['failing', new Error('No credit.'), {}, 'No credit.'],
    ['late', never, { timeoutMs: 5 }, 'did not answer within 0.005 seconds'],
    ['cancelled', never, { signal: AbortSignal.abort() }, 'Cancelled.'],
  ])('leaves no review behind after a %s reply', async (_name, reply, options, message) => {
    const { run, store } = setUp();
    await expect(run(scripted([reply]), options)).rejects.toThrow(message);
    expect(store.ids()).toEqual([]);
  });

  it.each([
    ['', {}],
    ['the changes as an editor', { subject: 'changes', lens: { lens: 'editor' } }],
    [
      'last reply, as a new hire',
      { subject: 'last-reply', lens: { lens: 'reader', about: 'a new hire' } },
    ],
    ['a.md focus on cost', { subject: '/a.md', lens: { lens: 'focus', about: 'cost' } }],
    ['"a.md" code', { subject: '/a.md', lens: { lens: 'code' } }],
    ['`my a.md`', { subject: '/my a.md' }],
    ['"fail fast" here', { lens: { lens: 'focus', about: '"fail fast" here' } }],
    ['node.js support', { lens: { lens: 'focus', about: 'node.js support' } }],
  ])('reads "/critique %s"', (words, wish) =>
    expect(readWish(words, (word) => (word.endsWith('a.md') ? `/${word}` : undefined))).toEqual(
      wish,
    ),
  );
});

describe('deciding on findings', () => {
  it('sends accepted ones and notes, rejections as context, and undecided ones never', async () => {
    const { live } = await setUp().run(scripted([CRITIQUE]));
    expect([previewPacket(live, 'approved'), summarise(live.review).unsent]).toEqual([
      expect.not.stringContaining('C1'),
      0,
    ]);
    say(live, { type: 'thread', kind: 'comment' }, '[Reject c2: we have cover [see the rota]]');
    expect(previewPacket(live, 'approved')).toMatch(
      /rejected \(for context[^]*I replied: we have cover \[see the rota\]\n\nGo ahead as planned/,
    );

    say(live, { type: 'thread', kind: 'comment' }, '[accept C1] Also add tests. [accept C9]');
    const packet = previewPacket(live, 'changes-requested');
    expect(packet).toContain('## Overall\n**t4**\n\nAlso add tests. [accept C9]');
    expect(packet).toContain(
      'that I accept (act on each)\n**t1** plan.md:3-4\n> tokens in\n> localStorage\n\nC1 (security, high): Any script can read them.\n\nIt suggests: tokens in a cookie',
    );
    expect([packet.includes('never expire'), summarise(live.review).unsent]).toEqual([false, 2]);

    decide(live, { round: 1, verdict: 'changes-requested' });
    recordDelivery(live, live.review.decisions, {
      route: 'caller',
      outcome: 'delivered',
      detail: '',
    });
    say(live, { type: 'reply', thread: 't3' }, 'Does it say that?');
    expect(previewPacket(live, 'changes-requested')).toMatch(
      /that I question[^]*could not place: Keep them forever[^]*Does it say that\?/,
    );
    expect(previewPacket(live, 'changes-requested')).not.toContain('C2');
    ruleOnFinding(live, 't3', 'undecided');
    expect(previewPacket(live, 'changes-requested')).not.toContain('C3');
  });
});

describe('asking a thread', () => {
  function withThread() {
    const { store, cwd } = setUp();
    const live = openReview(store, ['plan.md'], cwd);
    const anchor = {
      revision: live.documents[0].current.revision,
      start: PLAN.indexOf('Friday'),
      end: PLAN.indexOf('Friday') + 6,
    };
    say(
      live,
      { type: 'thread', kind: 'explain', file: live.documents[0].file, anchor },
      'Why then?',
    );
    return {
      live,
      thread: live.review.threads.get('t1'),
      reply: (text) => say(live, { type: 'reply', thread: 't1' }, text),
    };
  }

  it('goes on in the same conversation, and takes RESOLVED: for a claim', async () => {
    const { live, thread, reply } = withThread();
    const model = scripted(['It is not RESOLVED: yet.', 'RESOLVED: Then Monday.']);
    await askThread(live, 't1', model, { mayEdit: true });
    expect(model.asked[0]).toMatchObject({
      mayEdit: false,
      prompt: expect.stringMatching(/Add login[^]*plan\.md:8\n> Friday\n\nWhy then\?/),
    });
    expect(thread.resolved).toBe(false);
    reply('And if not?');
    await askThread(live, 't1', model, {});
    expect(model.asked[1]).toMatchObject({
      prompt: 'And if not?',
      session: 's1',
      history: [{ text: model.asked[0].prompt }, { text: 'It is not RESOLVED: yet.' }],
    });
    expect(thread).toMatchObject({
      resolved: false,
      messages: [{}, {}, {}, { text: 'Then Monday.', claimsFixed: true }],
    });
    expect(thread.messages[1].claimsFixed).toBeUndefined();
  });

  it('does not let the model speak for what the person wrote while it answered, and sends that next', async () => {
    const { live, thread, reply } = withThread();
    const model = scripted([() => (reply('One more thing.'), 'RESOLVED: Fine.'), 'Noted.']);
    await askThread(live, 't1', model, {});
    expect(thread.messages.at(-1).claimsFixed).toBeUndefined();
    await askThread(live, 't1', model, {});
    expect(model.asked[1].prompt).toContain('One more thing.');
  });

  it('keeps an accepted finding in the feedback, whatever the model says', async () => {
    const { live } = await setUp().run(scripted([CRITIQUE]));
    ruleOnFinding(live, 't1', 'accepted');
    await askThread(live, 't1', scripted(['RESOLVED: Use a cookie.']), {});
    expect([unsentCount(live), previewPacket(live, 'changes-requested')]).toEqual([
      1,
      expect.stringMatching(/that I accept[^]*Any script can read them/),
    ]);
  });
});

it('has a model write a checklist and a rig, and mend each until it is valid', async () => {
  const { store, cwd } = setUp();
  const commission = {
    cwd,
    wish: 'The login',
    exhibits: [{ title: 'long.md', text: 'x'.repeat(200_000) }],
  };
  const checks = scripted([
    '{"title": "Login", "items": [{}]}',
    '{"title": "Login", "items": [{"check": "It works"}]}',
  ]);
  const { live, shortened } = await writeChecklist(store, checks, commission);
  expect([
    checks.asked[1].prompt,
    live.review.checklist.title,
    live.review.focus,
    shortened,
  ]).toEqual([
    expect.stringContaining('items[0].check is missing'),
    'Login',
    'checklist',
    ['long.md'],
  ]);
  expect(checks.asked[0].prompt).toContain('One behaviour for each check');

  const rigs = scripted([
    'controls: [{ id: a }, { id: a }]',
    '````markdown\n```signoff:rig\ntitle: Button\ncontrols: { gap: 4px }\n```\n````',
  ]);
  const written = await writeRig(store, rigs, commission);
  expect([
    rigs.asked[0].prompt,
    rigs.asked[1].prompt,
    written.live.review.documents[0].title,
  ]).toEqual([
    expect.stringContaining('signoff:rig'),
    expect.stringContaining('Line 1: controls[1].id'),
    'Button',
  ]);
});
