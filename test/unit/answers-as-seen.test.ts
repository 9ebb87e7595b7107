import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { saveAnswer, widgetsOf } from '../../src/app/answers';
import { resultsJson } from '../../src/app/checklist/results';
import { FollowedReview } from '../../src/app/following/followed-review';
import { LiveReview } from '../../src/app/live-review';
import { requestReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { styleSheetsOf, writeValues } from '../../src/app/rigs/write-values';
import { noteWritten, rigAt } from '../../src/app/rigs/written';
import { buildView } from '../../src/app/view';
import { unwritten } from '../../src/core/rigs/changes';
import { criterionKey } from '../../src/core/widgets/kinds/decision-matrix-model';
import { widgetNamed } from '../../src/core/widgets/registry';
import { useRounds } from '../support/rounds';
import { giveVerdict, useProject } from '../support/changes';
import { AFTER, BEFORE, markChecks, sendChecklist } from '../support/checklists';
import { importInto, PORTAL, reviewWith, told } from '../support/imports';
import { packed, payloadOf, returned } from '../support/sharing';

afterEach(() => vi.useRealTimers());

const fence = (name, body) => `\`\`\`signoff:${name}\n${body}\n\`\`\`\n\n`;
const packetOf = (live) => previewPacket(live, 'changes-requested');

function planWith(text) {
  const opened = reviewWith([], text);
  const { sandbox, live } = opened;
  const [{ file }] = live.review.documents;
  const entriesOf = (key) => live.review.answers.get(key)?.entries ?? new Map();
  return {
    ...opened,
    file,
    entriesOf,
    answer(index, entries) {
      const [{ key }, { revision }] = [widgetsOf(live, file)[index], live.document(file).current];
      saveAnswer(live, { key, file, revision, entries: Object.entries(entries) });
      return key;
    },
    revise(...parts) {
      sandbox.write('plan.md', parts.join(''));
      live.recordRevisions();
    },
    choices: () => widgetsOf(live, file).map(({ key }) => entriesOf(key).get('it')?.choice),
  };
}

/** Follows a review as a window does. `unsaved` stands for its editors. */
async function follow(live, unsaved = new Map()) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const failures = [];
  class Followed extends FollowedReview {
    unsavedText({ file }) {
      return unsaved.get(file);
    }
    gitProblem() {
      return 'Not needed here.';
    }
  }
  const review = new Followed(live, { report: (error) => failures.push(error) });
  onTestFinished(() => (review.dispose(), expect(failures).toEqual([])));
  await review.recheckAnswers();
  return { review, nextLook: () => vi.advanceTimersByTimeAsync(1000) };
}

describe('widgets with one title', () => {
  const list = (item, title = 'Approve?') =>
    fence('approval-list', `title: ${title}\nitems:\n  - { id: it, title: ${item} }`);
  const [A, B, C] = ['Drop the users table', 'Add an index', 'Rename a column'].map((item) =>
    list(item),
  );
  const [YES, NO] = ['approve', 'reject'].map((choice) => ({ it: { choice } }));

  it('do not pass an answer on when the first is removed, and it is still told', () => {
    const { live, answer, revise, choices } = planWith(A + B);
    answer(0, YES);
    revise(B);
    expect(choices()).toEqual([undefined]);
    expect(packetOf(live)).toMatch(/On an earlier version: Approve "Drop the users table"/);
    expect(packetOf(live)).not.toContain('Add an index');
    answer(0, NO);
    expect(packetOf(live)).toMatch(/Reject "Add an index"[^]*Approve "Drop the users table"/);
    revise('# Again\n\n', B, A);
    expect(choices()).toEqual(['reject', 'approve']);
  });

  it.each([
    ['the first is removed', [B], ['reject']],
    ['they swap', [B, A], ['reject', 'approve']],
    ['one comes before', [C, A, B], [undefined, 'approve', 'reject']],
    ['one is removed and one reworded', [list('Add two indexes')], ['reject']],
    ['one is replaced', [C, B], [undefined, 'reject']],
    ['one is broken', [A.replace('items', 'item: [\n'), B], [undefined, 'reject']],
    ['one gets a title of its own', [list('Drop it', 'Drop?'), B], ['approve', 'reject']],
  ])('keep their own answers when %s', (_name, parts, expected) => {
    const { answer, revise, choices } = planWith(A + B);
    answer(0, YES);
    answer(1, NO);
    revise(...parts);
    expect(choices()).toEqual(expected);
  });

  it('are told apart by the text above them if they are the same, and else by nothing', () => {
    const same = list('This step');
    const [first, second] = [`## Cache\n\n${same}`, `## Queue\n\n${same}`];
    const headed = planWith(first + second);
    headed.answer(0, YES);
    headed.answer(1, NO);
    headed.revise(second);
    expect(headed.choices()).toEqual(['reject']);
    const bare = planWith(same + same);
    bare.answer(0, YES);
    bare.revise('Intro\n\n', same, same);
    expect(bare.choices()).toEqual(['approve', undefined]);
    bare.revise(same);
    expect(bare.choices()).toEqual([undefined]);
  });

  it('include a lone one that gets a twin above it', () => {
    const { answer, revise, choices } = planWith(A);
    answer(0, YES);
    revise(B, A);
    expect(choices()).toEqual([undefined, 'approve']);
  });

  it('are like one of another title, which was there before and inherits nothing', () => {
    const other = list('Add an index', 'And this?');
    const { answer, revise, choices } = planWith(A + other);
    answer(0, YES);
    revise(other);
    expect(choices()).toEqual([undefined]);
  });
});

describe("a colleague's answers", () => {
  const MATRIX = fence('decision-matrix', widgetNamed('decision-matrix').example);
  const weight = (name, number) => [criterionKey(name), number === null ? null : { number }];
  const change = (link, ...entries) => {
    const [{ key }] = payloadOf(link).signoff.widgets['plan.md'];
    return { type: 'answer-changed', key, file: 'plan.md', entries };
  };
  const texts = (live) => told(live).map((thread) => thread.slice(2).join());
  const totalsIn = (text) => /Out of 100: .*/.exec(text)[0];

  async function shared() {
    const plan = planWith(MATRIX);
    plan.answer(0, Object.fromEntries([weight('Throughput', 9)]));
    return { ...plan, sent: await plan.link() };
  }

  it("say what they took back of the sender's, which stay as they are", async () => {
    const { sandbox, live, sent } = await shared();
    await importInto(sandbox, returned(sent, 'QA', [change(sent, weight('Throughput', null))]));
    expect(texts(live)[0]).toMatch(
      /^QA: Answers to "Where[^\n]*\n\nTook back what the link had:\n- Change the weight of "Throughput" from 2 to 9\./,
    );
    live.refresh();
    expect(packetOf(live)).toMatch(/^- Change the weight of "Throughput" from 2 to 9/m);
  });

  it("have the totals that they saw, on top of the sender's and an earlier colleague's", async () => {
    const { sandbox, live, sent } = await shared();
    const first = returned(sent, 'QA', [change(sent, weight('Upkeep', 1))]);
    await importInto(sandbox, returned(first, 'Ops', [change(sent, weight('Durability', 1))]));
    const seenWith = (...weights) => {
      const plan = planWith(MATRIX);
      plan.answer(0, Object.fromEntries([weight('Throughput', 9), ...weights]));
      return totalsIn(packetOf(plan.live));
    };
    expect(texts(live).map(totalsIn)).toEqual([
      seenWith(weight('Upkeep', 1)),
      seenWith(weight('Upkeep', 1), weight('Durability', 1)),
    ]);
    expect(texts(live)[1].match(/weight of "\w+"/g)).toEqual(['weight of "Durability"']);
  });

  it('come once, under the corrected name, as do their comments', async () => {
    const { sandbox, live, sent, added } = await shared();
    const events = [added('c1', 'Kafka', 'Why?'), change(sent, weight('Upkeep', 1))];
    const misspelt = returned(sent, 'Jhon', events);
    const payload = payloadOf(misspelt);
    for (const entry of payload.signoff.work.log) entry.by = 'John';
    for (const link of [misspelt, `${PORTAL}/#${packed(payload)}`, misspelt])
      await importInto(sandbox, link);
    expect(texts(live)).toEqual(['John: Why?', expect.stringMatching(/^John: Answers to/)]);
  });
});

describe('a check whose file changes', () => {
  async function checking() {
    const { sandbox, repository } = useProject(BEFORE);
    repository.write(AFTER);
    return { sandbox, live: await sendChecklist(sandbox) };
  }
  const outdatedIn = (live) => buildView(live, false).checklist.outdated;

  it.each([
    ['is edited', 'other\n'],
    ['is reverted', BEFORE['src/mail.ts']],
  ])('says so in the verdict if it %s after the mark', async (_name, text) => {
    const { sandbox, live } = await checking();
    markChecks(live, { mail: 'passed', form: 'passed' });
    sandbox.write('src/mail.ts', text);
    await giveVerdict(live, 'changes-requested');
    const [{ packet, checklist }] = live.review.decisions;
    expect(live.textOf(packet)).toMatch(
      /1 changed since I marked it\.[^]*\(mail\) \[changed since I marked it\]\n.*\(form\)$/m,
    );
    const { items } = resultsJson(live, checklist);
    expect(items.flatMap(({ id, outdated }) => (outdated ? id : []))).toEqual(['mail']);
  });

  it('says so on its row, until the file is as it was or it is marked again', async () => {
    const { sandbox, live } = await checking();
    sandbox.write('src/form.ts', 'changed before the mark\n');
    markChecks(live, { mail: 'passed', form: 'passed' });
    const { review, nextLook } = await follow(live);
    const shown = [];
    review.onDidChange(() => shown.push(outdatedIn(live)));
    for (const text of ['other\n', AFTER['src/mail.ts'], 'other\n']) {
      sandbox.write('src/mail.ts', text);
      await nextLook();
      expect(shown.at(-1)).toEqual(text === 'other\n' ? ['mail'] : []);
    }
    for (const mail of [null, 'passed']) markChecks(live, { mail });
    expect(outdatedIn(live)).toEqual([]);
  });
});

describe('what a rig has written', () => {
  const CSS = '.card { border-radius: 4px; }\n';
  const RIG = fence(
    'rig',
    'title: Card\nfile: card.css\nselector: .card\ncontrols: { radius: { default: 4px, property: border-radius } }\nhtml: <p>A</p>',
  );

  function written() {
    const plan = planWith(RIG);
    const { sandbox, live, file } = plan;
    const sheet = sandbox.write('card.css', CSS);
    const place = { file, key: plan.answer(0, { 'value radius': { text: '12px', was: '4px' } }) };
    const due = () => unwritten(rigAt(live, place), plan.entriesOf(place.key));
    writeValues(styleSheetsOf(due(), live.review.root, []), {});
    noteWritten(live, place, due());
    const state = () => [packetOf(live).includes('already written'), due().length];
    return { ...plan, sheet, state };
  }

  it('is to write again after an Undo that is not saved, and written after a Redo', async () => {
    const [{ live, sheet, state }, unsaved] = [written(), new Map()];
    const { nextLook } = await follow(live, unsaved);
    expect(state()).toEqual([true, 0]);
    unsaved.set(sheet, CSS);
    await nextLook();
    expect(state()).toEqual([false, 1]);
    unsaved.clear();
    await nextLook();
    expect(state()).toEqual([true, 0]);
  });

  it('is not called written in a verdict if it was undone while nothing followed it', async () => {
    const { sandbox, live } = written();
    sandbox.write('card.css', CSS);
    const { review } = await follow(LiveReview.load(sandbox.store, live.review.id));
    await review.decide({ round: 1, verdict: 'changes-requested' }, []);
    const packet = live.textOf(review.live.review.decisions[0].packet);
    expect(packet).toMatch(/^- Set border-radius to 12px \(was 4px\) on \.card in card\.css$/m);
  });

  it('is not sent again for what the agent then makes of it', async () => {
    const { sandbox, live, revise } = written();
    await giveVerdict(live, 'changes-requested');
    sandbox.write('card.css', CSS.replace('4px', '14px'));
    revise(RIG.replace('4px', '14px'));
    requestReview(live);
    await follow(live);
    expect(buildView(live, false).answers).toMatchObject([{ isUnsent: false }]);
  });
});

it('sends an answer only as it was given, once its item is reworded', () => {
  const list = (title) =>
    `\`\`\`signoff:approval-list\ntitle: Steps\nitems:\n  - { id: a, title: ${title} }\n  - { id: b, title: Log it }\n\`\`\`\n`;
  const { live, preview, revise } = useRounds(list('Add an index'));
  const [{ file, current }] = live.documents;
  const [{ key }] = widgetsOf(live, file);
  const entries = ['a', 'b'].map((id) => [id, { choice: 'approve' }]);
  saveAnswer(live, { key, file, revision: current.revision, entries });
  revise(list('Drop the users table'));
  expect(preview()).toMatch(/- Approve "Log it"[^]*What I said was: Approve "Add an index"/);
  expect(preview()).not.toContain('Drop the users table');
});
