import fs from 'node:fs';
import { expect } from 'vitest';
import { unsentCount } from '../../../src/app/outbox/outbox';
import { previewPacket } from '../../../src/app/packets';
import { storedPackets } from '../../../src/app/stored-packets';
import { threadViews } from '../../../src/app/view';
import { hasOutcome, undeliveredDecisions } from '../../../src/core/model';
import { packetsIn } from '../../../src/core/packet';
import { linesOf, nameOf, wordsIn } from './day';

/* The first four promises, checked against the day's own record. */

/** A line of the person's can stand in a quote or a diff's context. These are the words that a packet says. */
const saidIn = (packet) => wordsIn(packet.replace(/^[ >-] ?Mine: .*/gm, ''));
const withoutEdits = (text) => text.replace(/\nMine: .*\n/g, '');

/** A review is one agent's and, once it has changes, of one branch of one working tree. */
export function checkOwnership(day, work, agent, isPlan) {
  expect(work.agent.name, "It was given another agent's review.").toBe(agent.name);
  if (isPlan) return;
  const tree = `${agent.folder} ${day.branches.get(agent.folder)}`;
  expect((work.tree ??= tree), "It was given another branch's review.").toBe(tree);
}

/** An approval is of what the page showed. */
export function checkShown(day, work, { view, files }) {
  const names =
    view.focus === 'changes'
      ? [...work.live.listing.files.keys()]
      : view.documents.map(({ file }) => file);
  const listed = new Set((view.changes?.files ?? []).map(({ file }) => file));
  for (const file of names) {
    const [then, now] = [files, day.files].map((texts) => withoutEdits(texts.get(file) ?? ''));
    expect(now, `${file} was approved unseen.`).toBe(then);
    if (view.focus === 'changes') expect(listed, `${file} was approved unlisted.`).toContain(file);
  }
}

/** A new packet holds only words that are meant, and none that the agent has dealt with. */
export function checkPacket(day, work, packet) {
  for (const word of saidIn(packet)) {
    const facts = day.words.get(word);
    // Two reviews of one file: an edit in one is part of the text of the other.
    if (facts.isEdit && facts.work !== work) continue;
    expect(facts.work.id, `${word} is about other work.`).toBe(work.id);
    expect(facts.takenBackAt, `${word} was taken back.\n${packet}`).toBeUndefined();
    if (facts.receivedAt !== undefined && !facts.thread)
      expect.fail(`${word} is sent a second time.\n${packet}`);
    facts.sentOn = day.files.get(facts.file);
    facts.sentIn = work.verdicts.length;
  }
}

/** `submitted` is the plan that the agent asked about, where Signoff chose to give it this packet. */
export function checkReceived(day, agent, packet, { submitted, isPasted }) {
  const [marks, parts] = [packetsIn(packet), packet.split(/^(?=# Review of)/m)];
  for (const [index, { review, round }] of marks.entries()) {
    const work = day.works.get(review);
    expect(work.agent.name, `${agent.name} got another agent's feedback.`).toBe(agent.name);
    const given = work.verdicts[round - 1];
    const isOverruled = index < marks.length - 1 && parts[index].includes(': replaced by round');
    const title = given.packet.split('\n')[0];
    if (!isOverruled)
      expect(parts[index], 'It got a verdict that the person did not give.').toContain(title);
    given.isReceived = true;
    for (const word of saidIn(parts[index])) {
      const facts = day.words.get(word);
      if (facts.work === work) facts.receivedAt = round;
      // A clipboard keeps what it was given, and a changed answer is corrected in the next round.
      if (!isPasted && !facts.answer)
        expect(facts.takenBackAt, `${word} was taken back.`).toBeUndefined();
    }
  }
  const { review, round } = marks.at(-1);
  const { verdict, shown } = day.works.get(review).verdicts[round - 1];
  if (verdict !== 'approved' || submitted === undefined) return;
  expect(shown.view.focus, 'It asked about a plan, and got an approval of changes.').toBe(
    'documents',
  );
  expect(withoutEdits(shown.files.get(agent.plan)), 'It got an approval of another text.').toBe(
    withoutEdits(submitted),
  );
}

/** Whether a line stands as it did, between the same neighbours. */
function isUntouched(name, then, now) {
  const around = (text) => {
    const lines = linesOf(text);
    const at = lines.findIndex((line) => nameOf(line) === name);
    return at < 0
      ? undefined
      : [nameOf(lines[at - 1] ?? ''), lines[at], nameOf(lines[at + 1] ?? '')].join();
  };
  const order = (text, other) =>
    linesOf(text)
      .map(nameOf)
      .filter((each) => other?.includes(`${each} `))
      .join();
  const endsAlike = (then ?? '').split('Mine:').length === (now ?? '').split('Mine:').length;
  return (
    around(then) !== undefined &&
    around(then) === around(now) &&
    order(then, now) === order(now, then) &&
    endsAlike
  );
}

const lineNamed = (name, text) => linesOf(text).find((line) => nameOf(line) === name);

/** On another branch, a review's threads on code show their own text. */
export const isOffBranch = (day, { tree, agent }) =>
  tree && !tree.endsWith(` ${day.branches.get(agent.folder)}`);

function checkThread(day, work, word, facts, view) {
  const { line, file, sentOn, sentIn } = facts;
  expect(view.resolved, `${word} was closed, and not by the person.`).toBe(
    facts.isResolved ?? false,
  );
  if (!line) return;
  if (isOffBranch(day, work) && file.endsWith('.ts'))
    return expect(view.quote, `${word} quotes another branch.`).toContain(nameOf(line));
  const [name, text] = [nameOf(line), day.files.get(file)];
  const now = lineNamed(name, text);
  // The one known limit: a later line in a deleted one's very place is taken for its rewording.
  if (!now && Number(nameOf(view.quote).slice(1)) > facts.begunAt) return;
  if (now) expect(view.place && view.quote, `${word} has left its line.`).toBe(now);
  else expect([view.place, view.quote], `${word} is on another line.`).toEqual([undefined, line]);

  const { state, since } = view.progress ?? {};
  if (state === 'reverted')
    return expect([...(work.reverts?.values() ?? [])].map((each) => each.file)).toContain(file);
  if (since === undefined || since !== sentIn) return;
  const then = lineNamed(name, sentOn);
  if (!then)
    expect(
      now ? ['changed'] : ['to-check', 'answered'],
      `${word}'s line was gone when it was sent.`,
    ).toContain(state);
  else if (!now) expect(state, `${word}'s line is gone.`).toBe('removed');
  else if (now !== then) expect(state, `${word}'s line was reworded.`).toBe('changed');
  else if (isUntouched(name, sentOn, text))
    expect(['untouched', 'answered', 'to-check'], `${word}'s line is untouched.`).toContain(state);
}

/** Whether the agent may have had these words by the clipboard, and their text shows it. */
function seemsCarriedOut(day, { work, line, file, sentOn, sentIn }, view) {
  const isTouched = line && !isUntouched(nameOf(line), sentOn, day.files.get(file));
  return work.verdicts[sentIn - 1]?.isCopied && (isTouched || view?.progress?.state === 'answered');
}

function checkWork(day, work) {
  const { live, verdicts } = work;
  live.refresh();
  const { decisions, threads } = live.review;
  expect(
    decisions.map(({ verdict }) => verdict),
    'Only the person gives verdicts.',
  ).toEqual(verdicts.map(({ verdict }) => verdict));
  for (const [index, { verdict, isReceived = false }] of verdicts.entries()) {
    if (verdict !== 'dismissed')
      expect(hasOutcome(decisions[index], 'delivered'), `Whether round ${index + 1} arrived.`).toBe(
        isReceived,
      );
  }

  const preview = previewPacket(live, 'changes-requested');
  const next = preview.slice(preview.lastIndexOf('# Review of'));
  const points = next.match(/^\*\*t\d+|^### |^\S+: I (took|deleted|put|brought)/gm) ?? [];
  const edited = new Set(next.match(/^\S+(?= \((already in|not saved in) the file)/gm));
  expect(unsentCount(live), `The count of:\n${next}`).toBe(points.length + edited.size);

  const onItsWay = storedPackets(live.store, undeliveredDecisions(live.review));
  const coming = `${next}\n${onItsWay}`;
  const views = new Map(threadViews(live).map((view) => [view.id, view]));
  for (const [word, facts] of day.wordsWhere((each) => each.work === work)) {
    facts.thread ??= [...threads.values()].find(({ messages }) => messages[0].text === word)?.id;
    const view = views.get(facts.thread);
    if (facts.takenBackAt !== undefined) {
      expect(saidIn(next), `${word} was taken back.`).not.toContain(word);
      continue;
    }
    if (view) checkThread(day, work, word, facts, view);
    const isSafe =
      facts.receivedAt !== undefined ||
      saidIn(coming).includes(word) ||
      seemsCarriedOut(day, facts, view);
    expect(isSafe, `${word} is lost. Next comes:\n${next}`).toBe(true);
    // What the agent has had, was asked to act on, and left alone.
    const wasAsked =
      facts.receivedAt === facts.sentIn &&
      verdicts.slice(facts.sentIn - 1).every(({ verdict }) => verdict !== 'approved');
    const hasAskedAgain = live.review.roundOpen && live.review.askedAfter >= facts.sentIn;
    const isLeft =
      !facts.line || isUntouched(nameOf(facts.line), facts.sentOn, day.files.get(facts.file));
    if (
      view &&
      wasAsked &&
      hasAskedAgain &&
      isLeft &&
      !['answered', 'reverted'].includes(view.progress?.state)
    )
      expect(saidIn(next), `${word} was ignored, and drops out.`).toContain(word);
  }
  for (const { file, at } of work.reverts?.values() ?? []) {
    const told = [
      ...verdicts
        .slice(at)
        .filter(({ isReceived }) => isReceived)
        .map(({ packet }) => packet),
      coming,
    ];
    expect(told.join('\n'), `The revert of ${file} is lost.`).toContain(
      `${file.split('/').at(-1)}: I `,
    );
  }
}

export function checkPromises(day) {
  if (day.failures.length > 0) throw day.failures[0];
  for (const [file, text] of day.files)
    expect(
      fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined,
      `${file} was harmed.`,
    ).toBe(text);
  for (const work of day.works.values()) checkWork(day, work);
}
