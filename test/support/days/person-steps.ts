import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { saveAnswer, widgetsOf } from '../../../src/app/answers';
import { readChange } from '../../../src/app/changes/files';
import { listChanges } from '../../../src/app/changes/listing';
import { revertChange, undoRevert } from '../../../src/app/changes/revert';
import { snapshotFor } from '../../../src/app/changes/tracking';
import { deleteThread, keepDraft, resolveThread, saveDraft } from '../../../src/app/comments';
import { decide } from '../../../src/app/decide';
import { deliver } from '../../../src/app/deliver';
import { previewPacket } from '../../../src/app/packets';
import { storedPackets } from '../../../src/app/stored-packets';
import { askersTerminal } from '../../../src/app/terminals';
import { buildView } from '../../../src/app/view';
import { SignoffError } from '../../../src/core/errors';
import { unsentReverts } from '../../../src/core/outbox/items';
import { packetsIn } from '../../../src/core/packet';
import { shownIn } from '../../../src/core/seen';
import { Repository } from '../repository';
import { receive } from './agent-steps';
import { linesOf, nameOf } from './day';
import { checkPacket, checkShown, isOffBranch } from './promises';

/* What the person does. A step that is not possible at the moment does nothing. */

/** Brings a review's page up to date, and notes what the files held at that moment. */
async function look(day, work) {
  work.live.refresh();
  await listChanges(work.live);
  work.shown = { view: buildView(work.live, false), files: new Map(day.files) };
}

/** A review to act on: mostly one that an agent waits for. Its page is sometimes behind. */
async function turnTo(day, { mayBeBehind = false } = {}) {
  const works = [...day.works.values()];
  const awaited = works.filter(({ id, agent }) => agent.waiting?.id === id);
  const work = day.dice.pick(awaited.length > 0 && day.dice.chance(60) ? awaited : works);
  if (work && !(mayBeBehind && work.shown && day.dice.chance(30))) await look(day, work);
  return work;
}

/** Runs what Signoff may refuse, and says whether it was done. */
async function attempt(day, run) {
  try {
    await run();
    return true;
  } catch (error) {
    if (!(error instanceof SignoffError) || error.code === 'store') throw error;
    day.tell('  refused:', error.message);
    return false;
  }
}

function newDraft(target, text, original = '') {
  return { id: randomUUID(), target, text, original, images: [], updatedAt: Date.now() };
}

/** A new thread on a line that the page shows, or on the whole review. */
function newThread(day, work) {
  const { live, shown } = work;
  const change = day.dice.pick(shown.view.changes?.files ?? []);
  const onCode = shown.view.focus === 'changes' && change;
  const file = onCode ? change.file : shown.view.documents[0]?.file;
  const version = onCode ? readChange(live, file).after : file && live.document(file).current;
  const line = day.dice.chance(85) ? day.dice.pick(linesOf(version?.text)) : undefined;
  const kind = day.dice.pick(
    line ? ['comment', 'comment', 'concern', 'explain', 'delete'] : ['comment'],
  );
  const start = version?.text.indexOf(line);
  const anchor = line && { revision: version.revision, start, end: start + line.length };
  const draft = newDraft({ type: 'thread', kind, file: line && file, anchor }, '');
  draft.text = day.newWord(work, { draft: draft.id, file: line && file, line, kind });
  day.tell(
    'the person writes',
    draft.text,
    'in',
    work.id,
    `(${kind}) on`,
    nameOf(line ?? '') ?? 'all of it',
  );
  return draft;
}

/** Any of the person's words that stand in an open thread. */
function savedWord(day) {
  const isOpen = ({ thread, takenBackAt, isResolved }) =>
    thread && takenBackAt === undefined && !isResolved;
  return day.dice.pick(day.wordsWhere(isOpen)) ?? [];
}

function routes(day, work) {
  const terminals = day.agents
    .filter(({ hasTerminal }) => hasTerminal)
    .map((agent) => ({
      agent,
      facts: {},
      recipient: { pids: [], session: agent.caller.caller.requester },
    }));
  const terminal = {
    name: 'terminal',
    async send(packet, { review, store }) {
      const { agent } = askersTerminal(terminals, review, store.sessions) ?? {};
      if (!agent) return undefined;
      day.tell('  typed to', agent.name);
      await prompt(day, agent, packet, {
        submitted: agent.last?.work === work ? agent.last.submitted : undefined,
      });
      return { outcome: 'submitted', detail: agent.name };
    },
  };
  const clipboard = {
    name: 'clipboard',
    async send(packet) {
      if (day.dice.chance(25)) throw new Error('The clipboard is busy.');
      day.tell('  copied');
      for (const { round } of packetsIn(packet)) work.verdicts[round - 1].isCopied = true;
      day.clipboard = { work, packet };
      // For all that Signoff knows, its agent has now had an answer.
      if (work.agent.last.work === work && work.verdicts.at(-1).verdict !== 'approved')
        work.agent.last.submitted = undefined;
      return { outcome: 'copied', detail: 'the clipboard' };
    },
  };
  return [terminal, clipboard];
}

async function prompt(day, agent, packet, facts?) {
  receive(day, agent, packet, facts);
  await agent.caller.hooks.fire('UserPromptSubmit', { prompt: packet });
}

async function giveVerdict(day, verdict) {
  const work = await turnTo(day, { mayBeBehind: true });
  if (!work) return;
  const { live, shown } = work;
  day.tell('the person decides', verdict, 'on', work.id);
  live.refresh();
  await listChanges(live);
  const preview = previewPacket(live, verdict);
  const snapshot = await snapshotFor(live, verdict);
  if (!(await attempt(day, () => decide(live, { ...shownIn(shown.view), verdict }, snapshot))))
    return;
  const packet = storedPackets(live.store, live.review.decisions.slice(-1));
  const given = { verdict, packet, shown, files: new Map(day.files) };
  work.verdicts.push(given);
  if (verdict === 'approved') checkShown(day, work, shown);
  if (verdict === 'dismissed') return;
  expect(preview.endsWith(packet), `The preview was:\n${preview}\nThe packet is:\n${packet}`).toBe(
    true,
  );
  checkPacket(day, work, packet);
  await deliver(live, routes(day, work));
}

export const PERSON_STEPS = {
  async comment(day) {
    const work = await turnTo(day);
    if (work) saveDraft(work.live, newThread(day, work));
  },
  async type(day) {
    const work = await turnTo(day);
    if (work) keepDraft(work.live, newThread(day, work));
  },
  discard(day) {
    const isDraft = ({ draft, thread, takenBackAt }) =>
      draft && !thread && takenBackAt === undefined;
    const [word, facts] = day.dice.pick(day.wordsWhere(isDraft)) ?? [];
    if (!word) return;
    day.tell('the person discards', word);
    day.sandbox.store.drafts(facts.work.id).remove(facts.draft);
    day.takeBack((other) => other === facts);
  },
  /** Rewrites a comment, or empties it. */
  reword(day) {
    const [word, facts] = savedWord(day);
    if (!word) return;
    const { work, thread, file, line, kind, begunAt } = facts;
    const text = day.dice.chance(75)
      ? day.newWord(work, { thread, file, line, kind, begunAt })
      : '';
    day.tell('the person edits', word, 'to', text || 'nothing');
    saveDraft(work.live, newDraft({ type: 'edit', thread, message: 0 }, text, word));
    day.takeBack((other) => other === facts);
  },
  close(day) {
    const [word, facts] = savedWord(day);
    if (!word) return;
    const isDeleted = day.dice.chance(50);
    day.tell('the person', isDeleted ? 'deletes' : 'resolves', word);
    (isDeleted ? deleteThread : resolveThread)(facts.work.live, facts.thread, true);
    Object.assign(facts, { isDeleted, isResolved: !isDeleted });
    day.takeBack((other) => other === facts);
  },
  /** Undoes a deletion, or reopens a thread. */
  restore(day) {
    const [word, facts] =
      day.dice.pick(day.wordsWhere((each) => each.isDeleted || each.isResolved)) ?? [];
    if (!word) return;
    day.tell('the person restores', word);
    (facts.isDeleted ? deleteThread : resolveThread)(facts.work.live, facts.thread, false);
    Object.assign(facts, { isDeleted: false, isResolved: false, takenBackAt: undefined });
  },
  async edit(day) {
    const work = await turnTo(day);
    const { file } = work?.shown.view.documents[0] ?? {};
    if (!file) return;
    const [before, word] = [day.files.get(file), day.newWord(work, { isEdit: true })];
    day.tell('the person adds', word, 'to', file, 'in', work.id);
    day.write(file, `${before}\nMine: ${word}.\n`);
    work.live.recordEdit(file, before);
  },
  async answer(day) {
    const work = await turnTo(day);
    const { file, revision } = work?.shown.view.documents[0] ?? {};
    if (!file) return;
    const [{ key, spec }] = widgetsOf(work.live, file);
    day.takeBack((facts) => facts.work === work && facts.answer === key);
    const text = day.newWord(work, { answer: key });
    day.tell('the person answers', text, 'in', work.id);
    saveAnswer(work.live, { key, file, revision, entries: [[spec.questions[0].id, { text }]] });
  },
  async revert(day) {
    const work = await turnTo(day, { mayBeBehind: true });
    const { file, version } = day.dice.pick(work?.shown.view.changes?.files ?? []) ?? {};
    if (!file) return;
    const before = day.files.get(file);
    const listed = work.live.listing?.files.has(file) ? readChange(work.live, file) : {};
    const old = new Set(linesOf(listed.before?.text));
    const index = linesOf(before).findIndex((line) => !old.has(line));
    const line = index >= 0 && listed.before && day.dice.chance(60) ? index + 1 : undefined;
    day.tell('the person reverts', file, line ? `at line ${line}` : 'whole', 'in', work.id);
    const count = work.live.review.reverts.length;
    await attempt(day, () => revertChange(work.live, { file, version, line }));
    const revert = work.live.review.reverts[count];
    if (!revert) return;
    expect(isOffBranch(day, work), 'It wrote on another branch.').toBeFalsy();
    expect(before, 'It wrote over something newer than was shown.').toBe(
      work.shown.files.get(file),
    );
    const after = fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined;
    if (line) {
      const known = new Set([...old, ...linesOf(before)]);
      expect(linesOf(after).filter((each) => !known.has(each))).toEqual([]);
      expect(linesOf(after)).not.toContain(linesOf(before)[index]);
    } else expect(after).toBe(listed.before?.text);
    if (after === undefined)
      expect(day.committed, 'It deleted a file of the project.').not.toHaveProperty([
        path.basename(file),
      ]);
    day.files.set(file, after);
    (work.reverts ??= new Map()).set(revert.revert, {
      file,
      before,
      after,
      at: work.verdicts.length,
    });
  },
  async undo(day) {
    const work = await turnTo(day);
    const id = work && day.dice.pick(unsentReverts(work.live.review))?.revert;
    if (!id) return;
    const { file, before, after } = work.reverts.get(id);
    day.tell('the person undoes the revert of', file, 'in', work.id);
    const isDone = await attempt(day, () => undoRevert(work.live, id));
    if (isOffBranch(day, work)) return expect(isDone, 'It wrote on another branch.').toBe(false);
    if (!isDone) return expect(day.files.get(file), 'It could have been undone.').not.toBe(after);
    expect([after, before], 'Undo wrote over something newer.').toContain(day.files.get(file));
    day.files.set(file, before);
    work.reverts.delete(id);
  },
  requestChanges: (day) => giveVerdict(day, 'changes-requested'),
  approve: (day) => giveVerdict(day, 'approved'),
  dismiss: (day) => giveVerdict(day, 'dismissed'),
  async paste(day) {
    const { work, packet } = day.clipboard ?? {};
    if (!work) return;
    day.tell('the person pastes to', work.agent.name);
    day.clipboard = undefined;
    await prompt(day, work.agent, packet, { isPasted: true });
  },
  /** Takes the uncommitted changes along, as `git switch` does. */
  switchBranch(day) {
    const folder = day.dice.pick([...day.branches.keys()]);
    const now = day.branches.get(folder);
    const next = now.endsWith('-2') ? now.slice(0, -2) : `${now}-2`;
    day.tell('the person switches', folder, 'to', next);
    new Repository(day.sandbox, folder).git('checkout', '--quiet', '-B', next);
    day.branches.set(folder, next);
  },
};
