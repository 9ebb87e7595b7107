import fs from 'node:fs';
import { addAnnotations } from '../../src/app/annotations/annotations';
import { saveAnswer, widgetsOf } from '../../src/app/answers';
import { versionOfChange } from '../../src/app/changes/changed-file';
import { markViewed } from '../../src/app/changes/files';
import { revertChange, undoRevert } from '../../src/app/changes/revert';
import { stopTracking } from '../../src/app/changes/tracking';
import * as comments from '../../src/app/comments';
import { critique } from '../../src/app/critique/critique';
import { recordDelivery } from '../../src/app/deliver';
import { fileSubject } from '../../src/app/critique/subjects';
import { runTurns } from '../../src/app/drafting/run';
import { openTask } from '../../src/app/drafting/tasks';
import { startAfresh } from '../../src/app/fresh-start';
import { importComments } from '../../src/app/import/import';
import { openReview, requestReview, withdrawOthers } from '../../src/app/open';
import { keepStorage } from '../../src/app/pages/storage';
import { notePublished } from '../../src/app/share/published';
import { Share } from '../../src/app/share/share';
import { Searches } from '../../src/store/searches';
import { askForReview, giveVerdict, HookedSession, remark, rowsNow } from './changes';
import { markChecks, PNG, sendChecklist } from './checklists';
import { CRITIQUE, PLAN, scripted } from './critiques';
import { planThat, TASK } from './drafts';
import { usePullRequest } from './pull-requests';
import { numbered } from './repository';
import { TestCaller } from './callers';
import { nextRequest } from './requests';
import { Reviewer } from './review';
import { returned } from './sharing';

const AGENT = { name: 'Agent', pids: [] };
const QUESTION = '\n:::question\nWhich store?\n\n- [ ] Cookie\n- [ ] Memory\n:::\n';

/** A sandbox whose store has been through every feature, and so holds every type of event. */
export async function useFilledStore() {
  const { sandbox, repository, github, pull, push } = await usePullRequest();
  github.comment('colleague', { path: 'session.ts', side: 'RIGHT', line: 2, body: 'Why here?' });
  const { live: pulled } = await pull();
  remark(pulled, sandbox.path('session.ts'), 'For the pull request');
  await push();
  await giveVerdict(pulled, 'changes-requested');

  await reviewPlan(sandbox);
  await reviewWork(sandbox, repository);
  await answerRequests(sandbox);
  await draftPlan(sandbox);
  keepPage(sandbox);
  await useFileAgain(sandbox);
  return sandbox;
}

async function reviewPlan(sandbox) {
  const { store, workspace: cwd } = sandbox;
  sandbox.write('draft.md', PLAN + QUESTION);
  sandbox.write('notes.md', '# Notes\n');
  const { id } = openReview(store, ['draft.md', 'notes.md'], cwd).review;
  const reviewer = new Reviewer(store, id);
  const { live } = reviewer;
  const last = () => [...live.review.threads.keys()].at(-1);
  withdrawOthers(live, ['draft.md'], cwd);
  requestReview(live, { requester: AGENT });

  const images = [store.blobs.putImage(PNG, 'png')];
  comments.saveDraft(live, {
    ...reviewer.draft('See the picture — 見て', { on: 'Friday' }),
    images,
  });
  const first = last();
  reviewer.say('a cookie', { on: 'localStorage', kind: 'replace' });
  comments.resolveThread(live, last(), true);
  reviewer.say('Never mind');
  comments.deleteThread(live, last(), true);
  reviewer.say('On second thoughts, no');
  await giveVerdict(live, 'changes-requested', { delivered: false });
  comments.deleteThread(live, last(), true);
  recordDelivery(live, live.review.decisions, {
    route: 'caller',
    outcome: 'delivered',
    detail: '',
  });
  comments.replyToThread(store, {
    thread: first,
    author: { role: 'agent' },
    text: 'Seen.',
    resolve: false,
  });

  fs.renameSync(sandbox.path('draft.md'), sandbox.path('plan.md'));
  openReview(store, ['plan.md'], cwd);
  live.refresh();
  const [file, before] = [sandbox.path('plan.md'), sandbox.read('plan.md')];
  live.recordEdit(sandbox.write(file, before.replace('Log it', 'Log it once')), before);
  comments.resendThread(live, first);
  reviewer.say('See this picture', { target: { type: 'edit', thread: first, message: 0 } });
  const { anchor } = reviewer.draft('', { on: 'Ship' }).target;
  comments.reattachThread(live, { thread: first, file, anchor });
  const [{ key, spec }] = widgetsOf(live, file);
  const { revision } = live.document(file).current;
  saveAnswer(live, {
    key,
    file,
    revision,
    entries: [[spec.questions[0].id, { choices: ['Cookie'], note: 'For now' }]],
  });
  addAnnotations(live, [
    { source: 'lint', type: 'COMMENT', text: 'Vague.', originalText: 'Log it' },
  ]);
  await critique(scripted([CRITIQUE]), fileSubject(store, 'plan.md', cwd), { cwd });
  live.refresh();
  comments.ruleOnFinding(live, last(), 'accepted');

  const link = await (
    await Share.of(store, { target: id, cwd, name: 'Reviewer' })
  ).link('https://portal.test');
  const said = { type: 'thread-added', thread: 'c1', kind: 'comment', text: 'From a colleague' };
  await importComments(store, { text: returned(link, 'QA', [said]), name: 'The link', cwd });
  comments.keepDraft(live, reviewer.draft('Half a thou', { on: 'tokens' }));
  const upload = { id: 'paste', service: 'https://paste.test', secret: 'unpublish' };
  notePublished(store, { ...upload, review: id, title: 'Add login', at: 1 });
}

async function reviewWork(sandbox, repository) {
  const { store, workspace: cwd } = sandbox;
  repository
    .write({ 'a.ts': numbered('a'), 'b.ts': numbered('b'), 'c.ts': numbered('c') })
    .commit();
  sandbox.write('work.md', '# Work\n\nChange `a.ts`.\n');
  const plan = openReview(store, ['work.md'], cwd);
  requestReview(plan, { requester: { ...AGENT, agent: 'claude', session: 'session-1' } });
  await giveVerdict(plan, 'approved');
  const session = new HookedSession(sandbox);
  for (const name of ['a', 'b', 'c']) await session.write(`${name}.ts`, `${numbered(name)}more\n`);

  const live = await askForReview(sandbox, { caller: 'session-1' });
  const [a, b, c] = ['a.ts', 'b.ts', 'c.ts'].map((name) => sandbox.path(name));
  remark(live, a, 'On new code', { on: 'more' });
  remark(live, a, 'On old code', { on: 'a line 3', side: 'old' });
  markViewed(live, [{ file: b, version: versionOfChange(live.listing.files.get(b)) }], true);
  undoRevert(live, (await revertChange(live, { file: c })).revert);
  await rowsNow(live);
  await revertChange(live, { file: c, line: 11 });
  repository.move('a.ts', 'moved.ts');
  await giveVerdict(live, 'changes-requested', { delivered: false });

  const checked = await sendChecklist(sandbox, undefined, {
    agent: 'claude',
    session: 'session-1',
  });
  markChecks(checked, { once: { choice: 'failed', note: 'It works twice' }, mail: 'passed' });
  stopTracking(live);
}

async function answerRequests(sandbox) {
  const window = sandbox.announceWindow({ permissions: true });
  const call = { tool_name: 'Bash', tool_input: { command: 'npm test' } };
  const asked = new HookedSession(sandbox, 'session-2').fire('PermissionRequest', call);
  (await nextRequest(sandbox.store)).act('allow-session');
  await asked;
  window.dispose();
}

async function draftPlan({ store, workspace: root }) {
  const models = [scripted([planThat('Use a cookie.')])];
  const task = openTask(store, { root, task: TASK }, models);
  await runTurns(task, { models, window: () => undefined, mayRunGit: false });
  new Searches(store.home).choose(root, TASK, [['session.ts', true]]);
}

async function useFileAgain(sandbox) {
  const ask = (session, text) => {
    sandbox.write('task.md', text);
    return new TestCaller(sandbox, session).ask('task.md');
  };
  await ask('session-3', '# Replaced\n');
  await giveVerdict(await ask('session-4', '# One task\n'), 'approved');
  startAfresh(await ask('session-4', '# Another task\n'));
}

function keepPage(sandbox) {
  const file = sandbox.write('page.html', '<h1>Sign in</h1>');
  keepStorage(openReview(sandbox.store, [file], sandbox.workspace), file, { typed: 'In the page' });
}
