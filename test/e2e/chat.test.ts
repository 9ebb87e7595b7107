import fs from 'node:fs';
import { once } from 'node:events';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { ChatView, startChatModel } from '../support/chat';
import { CRITIQUE, PLAN } from '../support/critiques';
import { DISAGREEMENT, planThat, PROJECT, TASK } from '../support/drafts';
import { eventually } from '../support/eventually';
import { sandboxFrame } from '../support/frames';
import { Repository } from '../support/repository';
import { until } from '../support/until';
import { useVsCode } from '../support/use-vscode';

const model = await startChatModel();
afterAll(() => model.stop());
const shared = useVsCode({
  viewport: { width: 1700, height: 1000 },
  ownBuiltIns: ['test/support/chat-model'],
  settings: { 'chat.disableAIFeatures': false },
  prepare(sandbox) {
    sandbox.env.CHAT_MODEL_URL = model.url;
    Repository.init(sandbox, {
      'plan.md': PLAN,
      'other.md': PLAN,
      'third.md': PLAN,
      'fourth.md': '# Add logout\n\nClear the cookie.\n',
      'a.ts': 'save();\n',
    });
  },
});

let chat;
beforeAll(async () => {
  await until('the chat model', () => model.isReady);
  await shared.window.command('Chat: Open Chat');
  chat = new ChatView(shared.window);
});
beforeEach(() => void (model.requests.length = 0));

it('opens, critiques, answers about and sends a plan from chat, to the chat agent', async () => {
  await chat.ask('@review /plan "plan.md"', 'Opened for review');
  let panel = await shared.window.panel('Add login');
  model.steps.push(CRITIQUE);
  await chat.last.page().locator('.interactive-session-followups').getByText('Critique it').click();
  await chat.answered('Any script can read them.');
  await panel.card('Nobody is on call').waitFor();
  await chat.ask('@review [accept C1, C9]', 'There is no finding C9.');
  expect(model.requests).toHaveLength(1);
  await chat.ask('@review [accept C1] [reject C2: we have cover]', 'C1 accepted, C2 rejected.');

  let finish;
  model.steps.push(
    (response) => (
      response.write('It is stored in the browser, '),
      (finish = () => response.end('for now.'))
    ),
  );
  await chat.send('@review Where is it stored?');
  await chat.last.getByText('It is stored in the').waitFor();
  finish();
  await chat.answered('for now.');
  expect(model.requests.at(-1).at(-1)).toMatch(
    /localStorage[^]*C2 \(rejected\)[^]*Where is it stored\?/,
  );

  let closed;
  model.steps.push(
    (response) => (
      response.write('Well, this may take a while '),
      (closed = once(response, 'close'))
    ),
  );
  await chat.send('@review And why?');
  await chat.last.getByText('Well, this may').waitFor();
  await shared.page
    .locator('.chat-execute-toolbar')
    .getByRole('button', { name: /^Cancel/ })
    .click();
  await closed;
  await shared.page.screenshot({ path: 'out/screenshots/chat.png' });

  await chat.ask('@review /plan fourth.md', 'Opened for review');
  await shared.window.panel('Add logout');
  await chat.ask('@review /status', '1 unsent');
  for (const title of ['Add logout', 'Add login'])
    await chat.last.getByRole('listitem').filter({ hasText: title }).waitFor();
  await chat.ask('@review /send', 'Add logout has nothing unsent');
  const { store } = shared.sandbox;
  const rounds = () =>
    store.journal(store.reviewOfSubject(shared.sandbox.path('plan.md'))).review.decisions;
  expect(rounds()).toEqual([]);
  await shared.page.screenshot({ path: 'out/screenshots/chat-send.png' });

  await chat.last.getByRole('button', { name: 'Open 1. Add login' }).click();
  panel = await shared.window.panel('Add login');
  await chat.ask('@review /send', 'No other agent is waiting');
  model.steps.push({ text: 'I will use a cookie.' });
  const handOver = shared.page.getByRole('button', { name: "Send it to this chat's agent" });
  await handOver.dblclick();
  await chat.answered('I will use a cookie.');
  expect(model.requests.at(-1)[0]).toMatch(
    /Review of plan\.md, round 1: changes requested[^]*C1 \(security, high\)/,
  );
  await panel.banners.getByText("Delivered to VS Code's agent.").waitFor();
  await chat.scrollBackTo(handOver);
  await handOver.click();
  await shared.page.locator('.notification-toast', { hasText: 'sent already' }).first().waitFor();
  expect(rounds().map(({ deliveries }) => deliveries.length)).toEqual([1]);
});

it("lets VS Code's agent ask for a review, wait, read threads and reply", async () => {
  const { sandbox, window } = shared;
  const id = () => sandbox.store.reviewOfSubject(sandbox.path('other.md'));
  model.steps.push({ tool: 'signoff_review', input: { files: ['other.md'] } });
  await chat.send('Have me review other.md');
  const panel = await window.panel('Add login');
  await panel.root.getByText("VS Code's agent is waiting").waitFor();
  await panel.say('Comment', 'Friday', 'Why Friday?');
  const [thread] = sandbox.store.journal(id()).review.threads.keys();
  model.steps.push(
    { tool: 'signoff_reply', input: { thread, text: 'It is quiet then.' } },
    { tool: 'signoff_threads', input: { id: id() } },
    { text: 'Replied.' },
  );
  await panel.button('Request changes (1)').click();
  await chat.answered('Replied.');
  expect([model.requests[1][0], model.requests[3][0]]).toEqual([
    expect.stringContaining('Why Friday?'),
    expect.stringContaining('It is quiet then.'),
  ]);

  // With nobody waiting, the next verdict goes to the chat by itself, past what is half typed there.
  await chat.type('Half a thought');
  model.steps.push({ text: 'Going ahead.' });
  await panel.remark('Make it Thursday.');
  await panel.button('Approve with notes').click();
  await chat.answered('Going ahead.');
  expect(model.requests.at(-1)[0]).toContain('Make it Thursday.');
  await eventually(() =>
    shared.page.locator('.interactive-input-part .view-lines').innerText(),
  ).toMatch(/Half.a.thought/);
});

it('only offers the chat the feedback of a review that no agent asked for', async () => {
  const { sandbox, window, page } = shared;
  sandbox.write('by-hand.md', '# By hand\n\nShip on Monday.\n');
  await window.openFile('by-hand.md');
  await window.command('Signoff: Review agent plan');
  const panel = await window.panel('By hand');
  await panel.say('Comment', 'Monday', 'Why Monday?');
  await panel.button('Request changes (1)').click();
  await panel.banners.getByText('it is on the clipboard').waitFor();
  expect(JSON.stringify(model.requests)).not.toContain('Why Monday?');
  model.steps.push({ text: 'It is the first day.' });
  await page.getByRole('button', { name: 'Send it to the chat' }).click();
  await chat.answered('It is the first day.');
  expect(model.requests.at(-1)[0]).toContain('Why Monday?');
  // The next test counts the changed files.
  fs.rmSync(sandbox.path('by-hand.md'));
});

it('lists changes, has the model write a checklist and a rig, and names a model that fails', async () => {
  const { sandbox, window } = shared;
  sandbox.write('a.ts', 'save(token);\n');
  await chat.ask('@review /changes', '1 changed file');
  model.steps.push(
    '{"title": "Saving", "items": [{}]}',
    '{"title": "Saving", "items": [{"check": "The token is saved"}]}',
  );
  await chat.ask('@review /checklist', 'Saving: 1 check.');
  expect([model.requests[0][0], model.requests[1].at(-1)]).toEqual([
    expect.stringContaining('1+| save(token);'),
    expect.stringContaining('items[0].check is missing'),
  ]);
  await (await window.verdicts()).root.getByText('The token is saved').first().waitFor();

  model.steps.push('title: Gap\ncontrols: { gap: 4px }\nhtml: <p>Sample</p>');
  await chat.ask('@review /rig the gap', 'Gap is ready to tune.');
  await sandboxFrame((await window.panel('Gap')).root, 'Preview of Gap');
  const hostile = '[Renew](https://quota.test) **now** <b>please</b>';
  model.steps.push({ error: `Out of quota ${hostile}` });
  await chat.ask('@review /critique changes', `Scripted failed: Out of quota ${hostile}.`);
  model.steps.push(JSON.stringify({ assessment: `1. ${hostile}\n===`, findings: [] }));
  await chat.ask('@review /critique changes', `1. ${hostile}`);
  expect(await chat.last.locator('.rendered-markdown :is(a, strong, b, h1, ol)').count()).toBe(0);
});

it('critiques from the palette into the gutter, and streams "Ask now" into a thread', async () => {
  const { window, page } = shared;
  await window.openFile('third.md');
  model.steps.push(CRITIQUE);
  await window.command('Signoff: Critique');
  await page.getByText('Critique what?').waitFor();
  await window.pick('third.md');
  await page.getByText('through which lens').waitFor();
  await window.pick('Editor');
  const panel = await window.panel('Add login');
  const card = panel.card('Nobody is on call');

  let finish;
  model.steps.push(
    { error: 'Busy' },
    (response) => (response.write('The rota is '), (finish = () => response.end('**empty**.'))),
    'RESOLVED: Then it is fine.',
  );
  await card.hover();
  await card.getByRole('button', { name: 'Ask now' }).click();
  await card.getByRole('button', { name: 'Retry' }).click();
  await card.locator('.asking', { hasText: 'The rota is' }).waitFor();
  await page.screenshot({ path: 'out/screenshots/critique.png' });
  finish();
  await card.locator('.message:not(.asking)', { hasText: 'The rota is empty.' }).waitFor();
  await card.hover();
  await card.getByRole('button', { name: 'Reply' }).click();
  await panel.finish('We filled it.');
  await card.getByText('says it is settled').waitFor();
  expect(await card.locator('.model-answer strong').innerText()).toBe('empty');
  expect(await card.getAttribute('class')).not.toContain('resolved');
  expect(model.requests.at(-1).slice(1)).toEqual(['The rota is **empty**.', 'We filled it.']);

  await window.page.locator('.tabs-container .tab[data-resource-name="third.md"]').click();
  await window.editor.locator('.comment-range-glyph.comment-thread-unresolved').first().click();
  const thread = window.editor.locator('.review-widget', { hasText: 'C3 · Low · risk' });
  await thread.getByRole('button', { name: 'Accept' }).click();
  await thread.getByText('Accepted').waitFor();
  model.steps.push('They expire **never**.');
  await thread.getByRole('button', { name: 'Ask now' }).click();
  await thread.locator('strong', { hasText: 'never' }).waitFor();
  await page.screenshot({ path: 'out/screenshots/critique-gutter.png' });
});

it('finds files, drafts a plan, revises it through a reload, and locks and copies it', async () => {
  const { sandbox, window, page } = shared;
  for (const [name, text] of Object.entries(PROJECT)) sandbox.write(name, text);
  const judged = (path) => JSON.stringify({ files: [{ path, reason: 'It saves the token.' }] });
  model.steps.push('{"paths": [], "words": []}', judged('src/session.ts'), judged('src/jar.ts'));
  await window.command('Signoff: Find files for a task');
  await page.getByPlaceholder('What is to be done?').fill(TASK);
  await page.keyboard.press('Enter');
  await page.getByText('2 files for the task, about 32 tokens').waitFor();
  await page.locator('.quick-input-list .label-name', { hasText: 'src/jar.ts' }).click();
  await page.getByText('1 file for the task, about 24 tokens').waitFor();
  await page.screenshot({ path: 'out/screenshots/find-files.png' });
  model.steps.push(planThat('First way.'));
  await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await page.locator('.notification-toast').getByRole('button', { name: 'Draft a plan' }).click();

  let panel = await window.panel('First way.');
  await panel.banners.getByText(/^Turn 1, by Scripted/).waitFor();
  expect(model.requests[3][0].match(/^- src\S+/gm)).toEqual(['- src/session.ts:']);
  model.steps.push(() => {});
  await panel.say('Comment', 'First way', 'Sign the cookie.');
  await panel.button('Request changes (1)').click();
  await panel.banners.getByText('The agents are working on turn 2.').waitFor();
  await until('the request', () => model.requests[4]);
  await window.reload();
  panel = await window.panel('First way.');
  model.steps.push(planThat('Signed.'));
  await panel.button('Continue').click();
  await panel.banners.getByText(/^Turn 2, by Scripted/).waitFor();
  expect(model.requests[5][0]).toMatch(/First way\.[^]*Sign the cookie\./);

  await panel.ready('Signed.');
  await panel.button(/^Approve/).click();
  await panel.button(/^Copy \(about \d+ tokens\)/).waitFor();
  await page.screenshot({ path: 'out/screenshots/drafted.png' });
  await panel.button(/^Copy \(about/).click();
  await eventually(() => window.clipboard()).toBe(planThat('Signed.'));
  await panel.button('Show drafts').click();
  const draft = page
    .locator('.quick-input-list .monaco-list-row', { hasText: 'Draft A: Scripted' })
    .last();
  await draft.hover();
  await page.screenshot({ path: 'out/screenshots/drafts.png' });
  await draft.getByRole('button', { name: 'Compare with…' }).click();
  await page.getByText("Compare Scripted's draft in turn 1 with").waitFor();
  await page.locator('.quick-input-list .label-name', { hasText: 'The plan' }).click();
  await page
    .locator('.monaco-diff-editor .editor.modified .view-line', { hasText: 'Signed.' })
    .waitFor();
});

it('drafts from chat through a reload, and merges two plans of the library', async () => {
  const { sandbox, window, page } = shared;
  model.steps.push(planThat('From chat.').replace('# Tokens', '# Secrets'));
  await chat.ask('@review /draft move the secrets', 'Secrets in a cookie is ready for review');
  await window.panel('From chat.');

  model.steps.push(() => {}, planThat('At last.'));
  await chat.send('@review /draft rotate the keys');
  await until('the request', () => model.requests[1]);
  await window.reload();
  const stopped = page.locator('.notification-toast', { hasText: /stopped.*rotate the keys/ });
  await stopped.waitFor();
  await page.screenshot({ path: 'out/screenshots/drafting-stopped.png' });
  await stopped.getByRole('button', { name: 'Continue' }).click();
  await window.panel('At last.');

  for (const name of ['one', 'two']) sandbox.write(`plans/${name}.md`, `# Way ${name}\n\nDo it.\n`);
  await window.command('Signoff: Focus on Plans View');
  const row = (name) => page.getByRole('treeitem').filter({ hasText: name });
  await row('Secrets in a cookie').last().waitFor();
  await row('Way one').click({ modifiers: ['Control'] });
  await row('Way two').click({ modifiers: ['Control'] });
  await window.command('Signoff: Merge plans…');
  model.steps.push(planThat('The two as one.', DISAGREEMENT));
  await page.getByPlaceholder(/^Take the data model/).fill('Prefer the second');
  await page.keyboard.press('Enter');
  const panel = await window.panel('The two as one.');
  await panel.root.getByRole('radio', { name: 'A week' }).waitFor();
  expect(
    model.requests
      .at(-1)[0]
      .match(/Prefer the second|Way \w+/g)
      .sort(),
  ).toEqual(['Prefer the second', 'Way one', 'Way two']);
});
