import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { workplaceOf } from '../../src/app/changes/folders';
import { openChanges } from '../../src/app/changes/open-changes';
import { findWork, newReview } from '../../src/app/changes/work';
import { applySuggestion } from '../../src/app/changes/suggestion';
import { deleteThread, replyToThread, resolveThread } from '../../src/app/comments';
import { isForModel } from '../../src/app/following/follow-up';
import { askThread } from '../../src/app/model/ask-thread';
import { currentPacket } from '../../src/app/packets';
import { proposePush } from '../../src/app/pull-requests/push';
import { addToolComments } from '../../src/app/tool-comments';
import { threadViews } from '../../src/app/view';
import { askForReview, remark } from '../support/changes';
import { scripted } from '../support/critiques';
import { NEW_SESSION, said } from '../support/forge';
import { Refused } from '../support/github-stand-in';
import { usePullRequest, write } from '../support/pull-requests';
import { numbered, Repository } from '../support/repository';
import { Reviewer } from '../support/review';

const path = 'session.ts';
const range = (from, line, side = 'RIGHT') => ({
  path,
  start_line: from,
  start_side: side,
  line,
  side,
});
const suggestion = (text) => `\`\`\`suggestion\n${text}\`\`\``;
const placed = (post) => [post.path, post.side, post.start_line, post.line, said(post)];
const texts = ({ text, replies }) => [text, ...replies.map((reply) => reply.text)];

/** A review of the branch, in which `on` adds the person's thread to `session.ts`. */
async function useReview(files?) {
  const context = await usePullRequest(files);
  const live = await askForReview(context.sandbox, { scope: 'branch' });
  const on = (quote, text, options = {}) =>
    remark(live, context.sandbox.path(path), text, { on: quote, ...options });
  return { ...context, live, on };
}

describe('pulling', () => {
  it('asks for the page after a full one, where nothing links to it', async () => {
    const { github, pull } = await usePullRequest();
    github.linksPages = false;
    for (let count = 0; count < 101; count++) github.note('colleague', `Note ${count}`);
    expect((await pull()).threads).toHaveLength(101);
  });

  it('starts a review with every kind of comment, from all pages, and adds nothing twice', async () => {
    const { sandbox, github, pull } = await usePullRequest();
    github.pageSize = 2;
    const first = github.comment('colleague', { ...range(2, 3), body: 'Why?\r\nTell me.' });
    github.reply('me', first.id, 'Because.');
    github.comment('colleague', { path, side: 'LEFT', line: 3, body: 'Keep the log' });
    github.comment('lint[bot]', { path, subject_type: 'file', body: 'No header' });
    const body = `Shorter:\n${suggestion('  audit();\n\n  return 1;\n')}\nAgreed?`;
    github.comment('colleague', { ...range(3, 4), body });
    github.review('colleague', { event: 'COMMENT', body: 'Nearly there' });
    github.review('me', { comments: [{ path, line: 2, body: 'Not submitted' }] });
    github.note('coverage[bot]', '98%');
    github.note('colleague', 'When does it ship?');
    // Uncommitted work moves every line down.
    sandbox.write(path, `// One\n// Two\n${NEW_SESSION}`);

    const { shown, live, review } = await pull();
    expect(shown).toMatchObject([
      {
        ...{ author: 'colleague', source: 'colleague', text: 'Why?\nTell me.' },
        anchor: { startLine: 4, endLine: 5 },
        replies: [{ author: 'person', text: 'Because.' }],
      },
      { text: 'Keep the log', oldLines: { startLine: 3, quote: '  log(token);' } },
      { author: 'tool', file: path, anchor: null },
      { kind: 'replace', replies: [{ text: 'Shorter:\n\nAgreed?' }] },
      { file: null, text: 'Nearly there' },
      { file: null, text: 'When does it ship?' },
    ]);
    expect(live.review).toMatchObject({ focus: 'changes', changes: { scope: 'branch' } });
    expect(currentPacket(live)).toContain('## From colleague\n');
    applySuggestion(live, shown[3].id);
    expect(sandbox.read(path)).toContain('token);\n  audit();\n\n  return 1;\n}\n');

    deleteThread(live, shown[0].id, true);
    const { position } = live.journal;
    const again = await pull();
    expect(again).toMatchObject({ review, threads: [], replies: 0, edits: 0 });
    expect(again.live.journal.position).toBe(position);
    github.reply('colleague', first.id, 'I see.');
    expect(texts((await pull()).shown[0])).toEqual(['Why?\nTell me.', 'Because.', 'I see.']);
  });

  it('keeps the quote of an outdated comment, also when its commit is gone', async () => {
    const { repository, github, pull } = await usePullRequest();
    github.comment('colleague', { path, line: 3, body: 'Gone' });
    github.comment('colleague', {
      path,
      line: 26,
      body: suggestion('export const lifetime = 7;\n'),
    });
    github.comment('colleague', { path, line: 3, body: 'Lost' }).original_commit_id = 'f'.repeat(
      40,
    );
    const revised = NEW_SESSION.replace("  audit('saved');\n", '').replace('= 90', '= 60');
    repository.write({ [path]: revised }).commit();
    github.push();

    const [gone, reworded, lost] = (await pull()).shown;
    for (const thread of [gone, lost])
      expect(thread).toMatchObject({ anchor: null, outdatedQuote: "  audit('saved');" });
    expect(reworded).toMatchObject({ kind: 'comment', anchor: { startLine: 25 } });
    expect(reworded.text).toContain('It was written on:\n```\nexport const lifetime = 90;\n```');
  });

  it('reads from GitHub a commit that is not here, and no file outside the repository', async () => {
    const { sandbox, repository, github, pull } = await usePullRequest();
    const behind = new Repository(sandbox, '../behind');
    repository.git('clone', '--quiet', '.', behind.root);
    behind.git('remote', 'set-url', 'origin', 'https://github.com/acme/shop');
    repository.write({ [path]: `// One\n${NEW_SESSION}`, 'link.txt': 'secret\n' }).commit();
    github.push();
    github.comment('colleague', { path, line: 4, body: 'Here' });
    github.comment('colleague', { path: 'link.txt', line: 1, body: 'Read this' });
    fs.symlinkSync(sandbox.write('../home/key', 'secret\n'), behind.path('link.txt'));

    const { shown, notices } = await pull({ cwd: behind.root });
    expect(shown).toMatchObject([
      { anchor: { startLine: 3, quote: "  audit('saved');" } },
      { file: null, text: 'On link.txt:\n\nRead this' },
    ]);
    expect(notices.join()).toContain('lacks the latest commit');
  });

  it("keeps out of another branch's work, unless that review is named", async () => {
    const { sandbox, repository, live, pull } = await useReview();
    repository.git('switch', '--quiet', 'main');
    expect((await pull({ number: 7 })).review).not.toBe(live.review.id);
    const work = await findWork(sandbox.store, workplaceOf(sandbox.store, sandbox.workspace));
    expect(work.review.id).toBe(live.review.id);
    expect((await pull({ number: 7, review: live.review.id })).review).toBe(live.review.id);
    expect((await pull({ number: 7 })).review).toBe(live.review.id);
    expect(sandbox.store.ids()).toHaveLength(2);
  });

  it('waits out a short rate limit, and says when a long one ends', async () => {
    const { forge, pull } = await usePullRequest();
    forge.failNext(/comments$/, new Refused(429, 'Slow down', { 'Retry-After': '0' }));
    await pull();
    const reset = new Date(2100, 0, 1, 14, 30).getTime() / 1000;
    const headers = { 'X-Ratelimit-Remaining': '0', 'X-Ratelimit-Reset': String(reset) };
    forge.failNext(/comments$/, new Refused(403, 'API rate limit exceeded', headers));
    await expect(pull()).rejects.toThrow("GitHub's rate limit is reached until 14:30.");
  });
});

describe('with two reviews on one pull request', () => {
  /** The older one was pushed from and approved, and the newer one has a comment of its own. */
  async function useTwo() {
    const context = await useReview();
    const { sandbox, live: older, on, push } = context;
    on('90', 'Too long');
    await push();
    new Reviewer(sandbox.store, older.review.id).decide('approved');
    const place = workplaceOf(sandbox.store, sandbox.workspace);
    const newer = await openChanges(sandbox.store, place, newReview(sandbox.store, place.root), {
      scope: 'branch',
    });
    remark(newer, sandbox.path(path), 'Why true?', { on: 'return true' });
    const pushNewer = async () =>
      (await proposePush({ ...context.wish, review: newer.review.id })).post();
    const state = ({ review: { id } }) => {
      const { threads, verdict } = sandbox.store.summary(id);
      return [threads, verdict];
    };
    return { ...context, older, newer, pushNewer, state };
  }

  it('pulls into the one in sight, else the newer, and leaves the approved one alone', async () => {
    const { github, older, newer, pushNewer, pull, state } = await useTwo();
    expect((await pull()).review).toBe(newer.review.id);
    await pushNewer();
    const intoOlder = await pull({ inSight: older.review.id });
    expect([intoOlder.review, intoOlder.notices.join()]).toEqual([
      older.review.id,
      expect.stringContaining('1 post that you pushed from it.'),
    ]);
    github.reply('colleague', github.comments[1].id, 'It must be.');
    expect((await pull({ inSight: older.review.id })).notices.join()).toContain('Pull there');
    const { shown } = await pull({ inSight: newer.review.id });
    expect([shown.map(texts), state(older)]).toEqual([
      [['Why true?', 'It must be.']],
      [1, 'approved'],
    ]);
  });

  it('takes over a conversation of the approved one when someone answers it', async () => {
    const { github, older, newer, pull, state } = await useTwo();
    github.reply('colleague', github.comments[0].id, 'It is the policy.');
    await pull({ inSight: newer.review.id });
    const { shown } = await pull();
    expect([shown.map(texts), state(older)]).toEqual([
      [['Why true?'], [expect.stringContaining('Too long'), 'It is the policy.']],
      [1, 'approved'],
    ]);
  });
});

describe('pushing', () => {
  it('puts each thread where it belongs, and neither side gets anything twice', async () => {
    const before = { '.gitignore': '.env\n' };
    const { sandbox, forge, github, live, on, push, pull } = await useReview({ before });
    const asked = on("  cookies.set('token', token);\n  audit('saved');", 'Both lines');
    const author = { role: 'agent', name: 'Agent' };
    replyToThread(sandbox.store, { thread: asked, author, text: 'Done', resolve: false });
    on('  log(token);', 'Keep it', { side: 'old' });
    on('90', '7', { kind: 'replace' });
    on('  return true;\n', 'Unused', { kind: 'delete' });
    on(undefined, 'Split this file');
    on('filler line 10', 'Far from the diff');
    resolveThread(live, on('save', 'Settled'), true);
    write(live, { type: 'thread', kind: 'comment' }, 'Good overall');
    const secrets = [
      sandbox.write('../home/plan.md', 'Private\n'),
      sandbox.write('.env', 'KEY=1\n'),
    ];
    const items = ['notes.md', ...secrets].map((file) => ({ file, line: 1, text: 'Look' }));
    const review = live.review.id;
    addToolComments(sandbox.store, {
      items,
      review,
      cwd: sandbox.workspace,
      defaultSource: 'lint',
    });
    sandbox.write(path, `// Not pushed\n${NEW_SESSION}`);

    const { held } = await push('Please look');
    expect(github.comments.map(placed)).toEqual([
      [path, 'RIGHT', 2, 3, 'Both lines'],
      [path, 'LEFT', null, 3, 'Keep it'],
      [path, 'RIGHT', null, 26, suggestion('export const lifetime = 7;\n')],
      [path, 'RIGHT', null, 4, `${suggestion('')}\n\nUnused`],
      [path, 'RIGHT', 2, 3, 'From Agent:\n\nDone'],
      [path, 'RIGHT', null, null, 'Split this file'],
    ]);
    expect(github.reviews).toMatchObject([{ state: 'COMMENTED' }]);
    expect(said(github.reviews[0]).split('\n\n')).toEqual([
      'Please look',
      ...['On `session.ts:16`:', '```\nfiller line 10\n```', 'Far from the diff'],
      'Good overall',
      ...['On `notes.md:1`:', '```\nnote line 1\n```', 'From lint:', 'Look'],
    ]);
    expect(held.map(({ reason }) => reason)).toEqual([
      `${secrets[0]} is outside the repository.`,
      'git ignores .env.',
    ]);

    const { length } = forge.writes;
    expect(await pull()).toMatchObject({ review, threads: [], replies: 0, edits: 0 });
    // What someone has deleted there is not posted again.
    github.comments.pop();
    await push('Please look');
    expect(forge.writes).toHaveLength(length);
  });

  it('puts nothing on lines that the pull request has in other words', async () => {
    const { sandbox, github, push } = await usePullRequest();
    sandbox.write(path, NEW_SESSION.replace("audit('saved')", "audit('saved', token)"));
    const live = await askForReview(sandbox, { scope: 'uncommitted' });
    const file = sandbox.path(path);
    remark(live, file, 'log', { on: 'audit', kind: 'replace' });
    remark(live, file, 'As it was pushed', { on: "  audit('saved');", side: 'old' });

    const { items } = await push();
    expect(items[0].reason).toBe('its lines are not in the pull request as they are here');
    expect(said(github.reviews[0])).toContain('Replace with:\n\n```\nlog\n```');
    expect(github.comments.map(placed)).toEqual([[path, 'RIGHT', null, 3, 'As it was pushed']]);
  });

  it('does the same for a renamed file with CRLF in another encoding', async () => {
    const saved = (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
    const old = `${numbered('Größe')}alt für später\n`;
    const name = 'neu #1.txt';
    const { sandbox, github, live, push, pull } = await useReview({
      before: { 'alt.txt': saved(old) },
      after: { 'alt.txt': null, [name]: saved(old.replace('alt für', 'schön für')) },
    });
    remark(live, sandbox.path(name), 'früher', { on: 'später', kind: 'replace' });
    github.comment('colleague', { path: name, side: 'LEFT', line: 11, body: 'Why?' });
    await push();
    const written = suggestion('schön für früher\n');
    expect(placed(github.comments[1])).toEqual([name, 'RIGHT', null, 11, written]);
    expect((await pull()).shown[1].oldLines).toMatchObject({ quote: 'alt für später' });
  });

  it('goes on after a post that was never answered, and after a refusal', async () => {
    const { forge, github, live, on, push, pull } = await useReview();
    const thread = on("  audit('saved');", 'First');
    for (const text of ['Second', 'Third']) write(live, { type: 'reply', thread }, text);
    forge.failNext(/^POST .*reviews$/);
    await expect(push('Hello')).rejects.toThrow('GitHub gave no answer');
    // A copy of the mark in somebody else's comment does not pass for the post.
    const mark = github.comments[0].body.replace(`${thread}.0`, `${thread}.1`);
    github.reply('colleague', github.comments[0].id, mark);
    forge.failNext(/replies$/);
    forge.failNext(/replies$/, new Refused(502, 'Bad Gateway'));
    await expect(push('Hello')).rejects.toThrow('Another push posts only what is missing.');
    await expect(push('Hello')).rejects.toThrow('GitHub answered 502: Bad Gateway.');
    await push('Hello');
    expect(github.reviews.map(said)).toEqual(['Hello']);
    expect(github.comments.map(said)).toEqual(['First', 'First', 'Second', 'Third']);
    expect(await pull()).toMatchObject({ threads: [], replies: 1 });
  });

  it('lets only one of two pushes at once post, and splits what is too much for one review', async () => {
    const { github, live, wish, on } = await useReview();
    for (const letter of 'ab')
      write(live, { type: 'thread', kind: 'comment' }, letter.repeat(40_000));
    on('save', 'c'.repeat(70_000));
    const [one, other] = [await proposePush(wish), await proposePush(wish)];
    await one.post();
    await expect(other.post()).rejects.toThrow('Another command has been posting');
    expect(github.reviews.map((review) => said(review).length)).toEqual([40_000, 40_000]);
    expect(one.preview.held[0].reason).toContain('65536 characters');
  });
});

it('carries edits and replies both ways, and keeps both versions of a double edit', async () => {
  const { github, live, on, push, pull } = await useReview();
  const edit = (thread, text) => write(live, { type: 'edit', thread, message: 0 }, text);
  const [line, far] = [on("  audit('saved');", 'One'), on('filler line 10', 'Far')];
  const theirs = github.comment('colleague', { path, line: 4, body: suggestion('  return 1;\n') });
  const own = github.comment('me', { path, line: 2, body: `Or:\n${suggestion('  keep();\n')}` });
  await push('Hello');
  const [pulled, pulledOwn] = (await pull()).threads;
  const posted = github.comments[2];

  edit(line, 'Two');
  edit(far, 'Farther');
  edit(pulledOwn, '  store();');
  write(live, { type: 'reply', thread: pulled }, 'Taken');
  write(live, { type: 'reply', thread: far }, 'Never mind');
  await push();
  expect(github.comments.slice(1).map(said)).toEqual([
    `${suggestion('  store();\n')}\n\nOr:`,
    'Two',
    'Taken',
  ]);
  expect(github.comments[3].in_reply_to_id).toBe(theirs.id);
  expect(own.line).toBe(2);
  expect(github.reviews.map(said)).toEqual([
    'Hello\n\nOn `session.ts:15`:\n\n```\nfiller line 10\n```\n\nFarther',
    '> Farther\n\nNever mind',
  ]);

  posted.body += '\r\nAnd more';
  theirs.body = `Better:\n${suggestion('  return 2;\n')}`;
  let { shown } = await pull();
  expect(texts(shown[0])).toEqual(['Two\n\nAnd more']);
  expect(texts(shown[2])).toEqual(['  return 2;', 'Taken', 'Better:']);
  expect((await push()).items).toEqual([]);

  posted.body = 'There';
  edit(line, 'Here');
  expect((await push()).held).toEqual([
    { thread: line, reason: expect.stringContaining('Pull first') },
  ]);
  await pull();
  await push();
  ({ shown } = await pull());
  expect(texts(shown[0])).toEqual(['Here', 'Edited on GitHub:\n\nThere']);
  expect(github.comments.slice(2).map(said)).toEqual(['Here', 'Taken']);
});

it("keeps a reply to a colleague from the model, and the model's answers from the colleague", async () => {
  const { github, live, on, pull, push } = await useReview();
  github.comment('colleague', { ...range(2, 3), body: 'Why?' });
  const [theirs] = (await pull()).threads;
  const own = on('90', 'Too long');
  for (const thread of [theirs, own]) {
    await askThread(live, thread, scripted(['They may have a point.']), {});
    write(live, { type: 'reply', thread }, 'It is the policy.');
  }
  expect([theirs, own].map((thread) => isForModel(live, thread))).toEqual([false, true]);
  await push();
  expect(github.comments.map(said)).toEqual([
    'Why?',
    expect.stringContaining('Too long'),
    'It is the policy.',
    'It is the policy.',
  ]);
  expect((await push()).items).toEqual([]);
});

it('shows which threads are posted, and which have changed since', async () => {
  const { github, live, on, pull, push } = await useReview();
  const posted = () => (live.refresh(), threadViews(live).map((view) => view.posted));
  github.comment('colleague', { ...range(2, 3), body: 'Why?' });
  const [theirs] = (await pull()).threads;
  const own = on('90', 'Too long');
  expect(posted()).toEqual([undefined, undefined]);
  await push();
  expect(posted()).toEqual([undefined, 'Posted to pull request #7']);
  write(live, { type: 'reply', thread: theirs }, 'Because.');
  write(live, { type: 'edit', thread: own, message: 0 }, 'Far too long');
  expect(posted()).toEqual([undefined, 'Posted to pull request #7, changed since']);
  await push();
  expect(posted()).toEqual(['Posted to pull request #7', 'Posted to pull request #7']);
});
