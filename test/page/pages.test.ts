import { expect, it } from 'vitest';
import { recordDelivery } from '../../src/app/deliver';
import { readStorage } from '../../src/app/pages/storage';
import { eventually } from '../support/eventually';
import { marksIn, sandboxFrame, selectIn } from '../support/frames';
import { seriousViolations, usePage } from '../support/use-page';

const { open, show } = usePage();

async function openPage(html, { name = 'page.html', ...options } = {}) {
  const opened = await open(html, { name, ...options });
  const frameOf = (selector?, root = opened.page) =>
    sandboxFrame(root, `The page ${name}`, selector);
  return {
    ...opened,
    frameOf,
    frame: await frameOf(),
    answer: opened.page.getByRole('group', { name: 'Your answer from the page' }),
  };
}

const itemsIn = (answer) => async () =>
  (await answer.locator('.page-item').allInnerTexts()).map((text) => text.replace(/\s+/g, ' '));

const FORM = `<!doctype html><title>Launch</title>
<form id="launch" onsubmit="return check()">
  <label>Name <input name="name" value="Draft"></label>
  <label><input type="checkbox" name="to" value="mail"> Mail</label>
  <label><input type="checkbox" name="to" value="chat"> Chat</label>
  <fieldset><legend>When</legend><input type="radio" name="when" value="now" checked><input type="radio" name="when" value="later"></fieldset>
  <label>Why <textarea></textarea></label>
  <button>Go</button>
</form>
<p id="draft" contenteditable>We are thrilled.</p>
<script>function check() { document.title = 'Checked'; }</script>`;

it('runs scripts and inline handlers as a browser does', async () => {
  const { frame, page, panel, asked } =
    await openPage(`<html lang="de" class="own"><body onload="log.push('load')">
<script>var log = []; var parent = 1; const markup = '<script>';</script>
<script type="module">log.push('module')</script>
<textarea id="text"><script></textarea><i title="<script>"></i>
<form><input name="field" value="7"><button type="button" id="scope" onclick="log.push(field.value, id, event.type, eval('1+1'))">Scope</button></form>
<div id="later"></div><img src="data:," onerror="log.push('image')">
<a href="javascript:log.push('address')">Run</a> <a href="#end" onclick="event.stopPropagation()">End</a> <a href="#no" onclick="return false">No</a>
<a href="https://example.test/docs">Docs</a> <button id="wipe" onclick="if (confirm('Wipe?')) log.push('wiped')">Wipe</button>
<dialog><form method="dialog"><button>Close</button></form></dialog>
<div style="height: 3000px"></div><p id="end">The end</p>
<script>
  later.innerHTML = '<button onclick="log.push(\\'added\\')">Added</button>';
  later.firstChild.click();
  document.body.append(Object.assign(document.createElement('script'), { text: 'log.push("made")' }));
  history.pushState({ step: 2 }, '', '?step=2');
  document.cookie = 'a=1; path=/';
</script>`);
  for (const name of ['Scope', 'Run', 'No', 'Wipe', 'Wipe', 'Docs'])
    await frame.getByText(name, { exact: true }).click();
  expect((await frame.evaluate('log')).sort()).toEqual([
    2,
    '7',
    'added',
    'address',
    'click',
    'image',
    'load',
    'made',
    'module',
    'scope',
    'wiped',
  ]);
  expect(
    await frame.evaluate(
      "[text.value, markup, document.querySelector('i').title, document.documentElement.lang, history.state.step, document.cookie, location.hash]",
    ),
  ).toEqual(['<script>', '<script>', '<script>', 'de', 2, 'a=1', '']);
  expect(asked).toEqual([]);
  await panel.button('Open').click();
  await eventually(() => asked).toMatchObject([
    { call: 'openLink', href: 'https://example.test/docs' },
  ]);
  await frame.evaluate("document.querySelector('dialog').showModal()");
  await frame.getByText('Close').click();
  await frame.getByText('End', { exact: true }).click();
  await eventually(() => frame.evaluate('scrollY')).toBeGreaterThan(2000);
  expect(await page.locator('.troubles .banner, .page-answer').count()).toBe(0);
});

it('shows a form’s answer and an edit, which the person sends from outside the frame', async () => {
  const { frame, page, panel, answer, live, packet, expectPoints } = await openPage(FORM);
  await frame.getByLabel('Name').fill('Spring');
  await frame.getByLabel('Chat').check();
  await frame.locator('[value=later]').check();
  await expectPoints([
    'I set the field "Name" (input[name="name"]) to "Spring" (was "Draft"), and did not submit it.',
    'I set the field "Chat" (label:nth-of-type(3) > input) to "checked" (was "unchecked"), and did not submit it.',
    'I set the field "When" (input[name="when"]) to "later" (was "now"), and did not submit it.',
  ]);
  await frame.getByLabel('Why').fill('```\n# It is time');
  await frame.getByText('Go').click();
  await frame.locator('#draft').fill('We are glad.');
  await eventually(packet).toContain('We are glad.');
  expect(await frame.title()).toBe('Checked');
  expect(JSON.parse(await answer.locator('pre').innerText())).toEqual({
    name: 'Spring',
    to: ['chat'],
    when: 'later',
    Why: '```\n# It is time',
  });
  expect(packet()).not.toContain('did not submit');
  expect(packet()).toContain(
    '- I rewrote the text in #draft.\n  Before:\n  ```\n  We are thrilled.\n  ```\n  After:\n  ```\n  We are glad.\n  ```',
  );
  expect(await seriousViolations(page)).toEqual([]);

  await panel.button(/^Leave out: Rewritten/).click();
  await eventually(packet).not.toContain('We are glad.');
  expect(live.review.decisions).toEqual([]);
  await panel.button('Send and approve').click();
  await eventually(() => live.review.decisions[0]?.pages[0].entries.map(([id]) => id)).toEqual([
    expect.stringContaining('form #launch'),
  ]);

  // The same answer is news again in the next round, and the sent one is not repeated.
  recordDelivery(live, live.review.decisions, {
    route: 'caller',
    outcome: 'delivered',
    detail: '',
  });
  await answer.waitFor({ state: 'detached' });
  await frame.getByText('Go').click();
  await eventually(() => packet().match(/I submitted the form/g)).toHaveLength(1);
});

it('takes a payload and a copied prompt in each way that pages hand them over', async () => {
  const payload = (kind) => `{ skill: 'html-test', kind: '${kind}', data: { n: 1 }, version: 1 }`;
  const { frame, panel, answer, packet, asked } = await openPage(`
<form onsubmit="event.preventDefault(); submitToClaude(${payload('given')}).then((how) => (document.title = how))"><input name="a"><button>Given</button></form>
<button onclick="fetch(__CLAUDE_SUBMIT_URL__, { method: 'POST', body: JSON.stringify(${payload('posted')}) })">Posted</button>
<button onclick="navigator.clipboard.writeText(JSON.stringify(${payload('pasted')}))">Pasted</button>
<button id="new" onclick="navigator.clipboard.writeText('Use 12px.')">Copy prompt</button>
<textarea id="box">Use red.</textarea><button id="old" onclick="box.select(); document.execCommand('copy')">Copy the old way</button>`);
  for (const name of ['Given', 'Posted', 'Pasted', 'Copy prompt', 'Copy the old way'])
    await frame.getByText(name, { exact: true }).click();
  await eventually(() => answer.locator('header').allInnerTexts()).toEqual([
    'Submitted\ngiven',
    'Submitted\nposted',
    'Submitted\npasted',
    'Copied\nCopy prompt',
    'Copied\nCopy the old way',
  ]);
  expect(await frame.title()).toBe('server');
  await eventually(packet).toContain(
    'with its button "Copy the old way" (#old):\n  ```\n  Use red.\n  ```',
  );
  expect(asked.at(-1)).toEqual({ call: 'copy', text: 'Use red.' });
  await panel.button('Request changes (1)').waitFor();
});

it('counts what a script proposes by itself only once the person takes it', async () => {
  const { panel, packet, asked, answer } = await openPage(`<input autofocus id="a"><script>
navigator.clipboard.writeText('Planted');
a.value = 'Planted'; a.dispatchEvent(new Event('input'));
submitToClaude({ kind: 'unasked' });</script>`);
  await answer.getByText('"unasked"').waitFor();
  expect([packet(), asked]).toEqual([expect.not.stringMatching(/unasked|Planted/), []]);
  await panel.button('Use it').click();
  await eventually(packet).toContain('"kind": "unasked"');
});

it('comments on text and on elements, which stay with them or say that they are gone', async () => {
  const rows = (...names) =>
    names
      .map((name) => `<li id="${name}">The ${name} plan <button>Choose</button></li>`)
      .join('\n');
  const html = (lead, ...names) =>
    `<h1 id="lead">${lead}</h1>\n<ul>\n${rows(...names)}\n</ul>\n<footer><img alt="Logo" width="20" height="20"></footer>`;
  const { frame, frameOf, page, panel, packet, revise } = await openPage(
    html('Simple prices for every growing team', 'basic', 'team', 'large'),
  );
  await selectIn(frame, 'h1', 'for every growing team');
  await page.locator('.action-bar').waitFor();
  await page.keyboard.press('r');
  await eventually(() => panel.box.inputValue()).toBe('for every growing team');
  await panel.finish('for all');
  await selectIn(frame, '#team button', 'Choose');
  await panel.begin('Concern');
  await panel.finish('Vague.');
  await panel.press('f');
  await frame.locator('signoff-overlay .aim').waitFor();
  await panel.press('ArrowRight', 'ArrowRight', 'ArrowDown', 'Enter');
  await panel.finish('Too small.');
  expect(packet()).toContain(
    'page.html:1\n> for every growing team\n\nIn the element: #lead\n```html\n<h1 id="lead">Simple prices for every growing team</h1>\n```\n\nReplace with: for all',
  );
  expect(packet()).toContain('**t2** page.html\n> Choose\n\nIn the element: #team > button\n');
  expect(packet()).toContain(
    '**t3** page.html\n\nThe element: img\n```html\n<img alt="Logo" width="20" height="20">\n```\n\nToo small.',
  );

  revise(html('Simple prices for every small growing team', 'free', 'basic', 'team', 'large'));
  await eventually(marksIn(await frameOf('#free'))).toEqual({
    pins: ['t2', 't3', 't1'],
    texts: ['Choose in team', 'for every small growing team in lead'],
  });
  revise(html('Simple prices for every small growing team', 'free', 'basic', 'huge'));
  const revised = await frameOf('#huge');
  await panel.card('Vague.').getByText('Not in sight').waitFor();
  await panel.card('Vague.').hover();
  await panel.button('Re-attach').click();
  await selectIn(revised, '#huge button', 'Choose');
  await panel.button('Attach t2 here').click();
  await eventually(packet).toContain('In the element: #huge > button');
});

it('loads a changed file at once unless a field is dirty, and keeps fields and storage', async () => {
  const html = (version) =>
    `<h1 id="${version}">${version}</h1><input id="note" aria-label="Note"><script>localStorage.visits = Number(localStorage.getItem('visits')) + 1;</script>`;
  const { frameOf, page, panel, revise, packet, sandbox, live } = await openPage(html('one'));
  revise(html('two'));
  await (await frameOf('#two')).locator('#note').fill('Half a thought');
  await eventually(packet).toContain('Half a thought');
  await panel.button('Show source').click();
  await panel.ready('localStorage');
  await panel.button('Show source').click();
  revise(html('three'));
  await page.getByText('page.html has changed.').waitFor();
  await frameOf('#two');
  await panel.button('Refresh').click();
  const refreshed = await frameOf('#three');
  expect(
    await refreshed.evaluate('[note.value, localStorage.visits, Object.keys(localStorage)]'),
  ).toEqual(['Half a thought', '3', ['visits']]);

  await eventually(() => readStorage(live, sandbox.path('page.html'))).toEqual({ visits: '3' });
  const reopened = await frameOf('#three', (await show(sandbox, live)).page);
  expect(await reopened.evaluate('[note.value, localStorage.visits]')).toEqual([
    'Half a thought',
    '4',
  ]);
});

it('keeps the place in a changed page that loads before it is laid out', async () => {
  const long = (word) => `<p id="${word}" style="height: 5000px">${word}</p>`;
  const { page, frame, revise } = await openPage(long('first'));
  const heard = await page.evaluateHandle(() => ({
    scroll: new Promise((resolve) =>
      addEventListener('message', ({ data }) => data.type === 'scrolled' && resolve(true)),
    ),
  }));
  await frame.evaluate('scrollTo(0, 900)');
  await heard.evaluate(({ scroll }) => scroll);
  const title = await page.locator('iframe').getAttribute('title');
  const hiding = await page.addStyleTag({ content: 'iframe { display: none }' });
  revise(long('second'));
  const changed = await sandboxFrame(page, title, '#second');
  await hiding.evaluate((style) => style.remove());
  await eventually(() => changed.evaluate('scrollY')).toBe(900);
});

it('names a script error, a blocked file and a page that left, for the agent', async () => {
  const { frame, frameOf, page, panel, packet } = await openPage(
    `<script src="https://cdn.example.test/lib.js"></script>\n<button onclick="location.href = 'https://example.test'">Leave</button>\n<script>\nlib.start();</script>`,
    { expectsErrors: true },
  );
  await page.getByText('lib is not defined').waitFor();
  await panel.button('Tell the agent').click();
  await eventually(packet).toContain('ReferenceError: lib is not defined (line 4)');
  expect(packet()).toContain('https://cdn.example.test/lib.js was not loaded.');
  await frame.getByText('Leave').click();
  await panel.button('Reload').click();
  await frameOf('button');
});

it('answers the agent’s question and its scripts, and keeps a draft with its comments', async () => {
  const { frame, page, panel, packet, sandbox, refresh, live } = await openPage(
    '<h1 id="lead">Prices</h1>',
    { name: 'prices-temp.html', files: { 'prices.html': 'Old' }, width: 390 },
  );
  const evaluated = async (script) => (await sandbox.json(['page', 'eval', script])).result;
  expect(await evaluated('const a = 2; [a, lead, () => { return 1 }][0]')).toBe(2);
  expect(await evaluated('await Promise.resolve(document.querySelectorAll("h1"))')).toEqual([
    '<h1 id="lead">Prices</h1>',
  ]);
  expect(await sandbox.run(['page', 'eval', 'top.document.title'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('SecurityError'),
  });

  await sandbox.run(['page', 'annotate', '#lead', 'Is this the right word?']);
  refresh();
  await frame.locator('signoff-overlay button', { hasText: '? t1' }).click();
  await panel.card('Is this the right word?').getByRole('button', { name: 'Reply' }).waitFor();
  expect(packet()).not.toContain('right word');
  await panel.button('Reply').click();
  await panel.finish('Say "Plans".');
  await panel.button('Keep as prices.html').click();
  await eventually(marksIn(await sandboxFrame(page, 'The page prices.html'))).toMatchObject({
    pins: ['t1'],
  });
  expect(packet()).toContain(
    '## Your questions, with my answers\n**t1** prices.html\n\nThe element: #lead\n\nYou asked: Is this the right word?\n\nI replied: Say "Plans".',
  );
  expect(packet()).toMatch(
    /I kept prices-temp\.html: it is now prices\.html\. The earlier one is archived as prices-\d{4}-\d\d-\d\d\.html\./,
  );
  expect([sandbox.read('prices.html'), live.documents.length]).toEqual([
    '<h1 id="lead">Prices</h1>',
    1,
  ]);
});

it('keeps all that was said in a page that clears, reuses or sets its fields', async () => {
  const { frame, frameOf, panel, answer, revise, packet } = await openPage(`
<form id="add" onsubmit="this.reset()"><input name="idea"><input type="password" name="key"><button>Add</button></form>
<div id="step"><h2>First?</h2><textarea id="words"></textarea></div>
<button onclick="step.innerHTML = '<h2>Second?</h2><textarea id=words></textarea>'">Next</button>
<label>Size</label><input type="range" id="size" value="1"><button onclick="size.value = 30">Large</button>
<label><input type="checkbox"> Ship</label><button onclick="navigator.clipboard.writeText('npm i a')">Copy</button>
<form><input id="scrap"><button type="reset">Clear</button></form>`);
  const click = (name) => frame.getByText(name, { exact: true }).click();
  await frame.locator('[name=key]').fill('hunter2');
  for (const idea of ['Tea', 'Cake']) {
    await frame.locator('[name=idea]').fill(idea);
    await click('Add');
  }
  await frame.locator('#words').fill('One');
  await click('Next');
  await frame.locator('#words').fill('Two');
  await frame.locator('#scrap').fill('Never mind');
  for (const name of ['Clear', 'Large', 'Ship', 'Copy']) await click(name);
  await eventually(itemsIn(answer)).toEqual([
    'Submitted form #add { "idea": "Tea", "key": "(a password, left out)" }',
    'Submitted form #add { "idea": "Cake", "key": "(a password, left out)" }',
    'Filled in First? One',
    'Filled in Second? Two',
    'Filled in Size 30',
    'Filled in Ship checked',
    'Copied Copy npm i a',
  ]);

  // An answer goes back only under its own question.
  revise(
    '<h2 id="new">Third?</h2><textarea id="words"></textarea><label>Size</label><input type="range" id="size">',
  );
  await panel.button('Refresh').click();
  const revised = await frameOf('#new');
  expect(await revised.evaluate('[words.value, size.value]')).toEqual(['', '30']);
  await revised.locator('#words').fill('Three');
  await eventually(packet).toMatch(/"One"[^]*"Two"[^]*"Three"/);
});

it('loses no field to a form or a payload that lacks it', async () => {
  const { frame, answer, packet } = await openPage(`
<form id="ship" novalidate><input name="owner" required>
<label><input type="checkbox" name="mail" checked> Mail</label>
<label>Port <input name="port" id="port"></label><button type="button" onclick="port.disabled = true">Lock</button>
<button>Go</button></form>
<label>Size <input type="range" id="size" value="1"></label> <label>Rows <input id="rows"></label>
<label><input type="checkbox"> Dark</label>
<button onclick="submitToClaude({ kind: 'look', version: 2, size: Number(size.value) })">Send</button>
<form id="ask" onsubmit="submitToClaude({ kind: 'ask', who: who.value })"><input name="who"><input name="why"><button>Ask</button></form>`);
  const click = (name) => frame.getByText(name, { exact: true }).click();
  await frame.getByLabel('Port').fill('8080');
  for (const name of ['Mail', 'Lock', 'Go', 'Dark']) await click(name);
  await frame.getByLabel('Size').fill('30');
  await frame.getByLabel('Rows').fill('2');
  await click('Send');
  await frame.locator('[name=who]').fill('Ann');
  await frame.locator('[name=why]').fill('Cost');
  await click('Ask');
  await eventually(itemsIn(answer)).toEqual([
    'Filled in Port 8080',
    'Submitted form #ship { "owner": "", "mail": false }',
    'Filled in Dark checked',
    'Filled in Rows 2',
    'Submitted look { "kind": "look", "version": 2, "size": 30 }',
    'Submitted form #ask { "who": "Ann", "why": "Cost" }',
    'Submitted ask { "kind": "ask", "who": "Ann" }',
  ]);
  await eventually(packet).toMatch(/"mail": false[^]*"Rows" \(#rows\) to "2"[^]*"why": "Cost"/);
});

it('puts a submitted form back after a reload, and takes a correction in its place', async () => {
  const { frame, frameOf, page, panel, answer, packet, live } = await openPage(
    `${FORM}<form id="add" onsubmit="this.reset()"><input name="idea"><input type="password" name="key"><button>Add</button></form>`,
  );
  await frame.getByLabel('Name').fill('Spring');
  await frame.getByLabel('Chat').check();
  await frame.getByText('Go').click();
  await frame.locator('[name=key]').fill('hunter2');
  await frame.locator('[name=idea]').fill('Tea');
  await frame.getByText('Add').click();
  const stored = () =>
    JSON.stringify([...live.review.answers.values()].map(({ entries }) => [...entries]));
  await eventually(stored).toContain('"flag":true');
  expect(stored()).not.toContain('hunter2');

  await page.reload();
  const again = await frameOf('#add');
  await eventually(() => again.getByLabel('Name').inputValue()).toBe('Spring');
  expect(await again.locator('[name=idea]').inputValue()).toBe('');
  await again.getByLabel('Name').fill('Draft');
  await eventually(packet).toContain('to "Draft" (was "Spring"), and did not submit it');
  await again.getByLabel('Name').fill('Summer');
  await again.getByText('Go').click();
  await again.locator('[name=idea]').fill('Cake');
  await again.getByText('Add').click();
  await eventually(itemsIn(answer)).toEqual([
    'Submitted form #launch { "name": "Summer", "to": [ "chat" ], "when": "now", "Why": "" }',
    expect.stringContaining('"Tea"'),
    expect.stringContaining('"Cake"'),
  ]);

  // Going back to what the page began with is news once the agent has heard otherwise.
  await panel.button('Send and approve').click();
  await answer.waitFor({ state: 'detached' });
  await again.getByLabel('Chat').uncheck();
  await eventually(packet).toContain('to "unchecked" (was "checked")');
});

it('sends the notes of a page’s own comment box with their subjects, and none that was given up', async () => {
  const { frame, panel, answer, expectPoints } = await openPage(`
<button onclick="ask('Cache')">Cache</button> <button onclick="ask('Queue')">Queue</button>
<div id="box" hidden onkeydown="if (event.key === 'Escape') box.hidden = true">
<b id="topic"></b> <textarea id="note" placeholder="Your note"></textarea>
<button onclick="list.append(topic.textContent + ': ' + note.value + '\\n'); box.hidden = true">Add</button>
<button onclick="box.hidden = true">Cancel</button></div>
<pre id="list"></pre><button onclick="list.lastChild.remove()">Delete the last</button>
<button onclick="settings.hidden = false">Settings</button>
<div id="settings" hidden><input aria-label="Host"><button onclick="settings.hidden = true">Save</button><button onclick="settings.hidden = true">Discard</button></div>
<script>function ask(name) { topic.textContent = name; note.value = ''; box.hidden = false; note.focus(); }</script>`);
  const click = (name) => frame.getByRole('button', { name, exact: true }).click();
  const write = async (part, words, end) => {
    await click(part);
    await frame.locator('#note').fill(words);
    await (end === 'Escape' ? frame.locator('#note').press(end) : click(end));
  };
  await write('Cache', 'Never mind', 'Cancel');
  await panel.button('Undo').waitFor();
  await answer.waitFor({ state: 'detached' });
  await write('Cache', 'Too small', 'Add');
  await write('Cache', 'Nor this', 'Escape');
  await write('Cache', 'Too slow', 'Add');
  await write('Queue', 'Drop it', 'Add');
  await write('Queue', 'A slip', 'Add');
  await click('Delete the last');
  await write('Queue', 'Not this', 'Cancel');
  for (const [host, end] of [
    ['a.test', 'Save'],
    ['b.test', 'Discard'],
  ]) {
    await click('Settings');
    await frame.getByLabel('Host').fill(host);
    await click(end);
  }
  await expectPoints([
    'In the field "Cache" (#note) I entered: "Too small"\n  The page then showed: "Cache: Too small"',
    'In the field "Cache" (#note) I entered: "Too slow"\n  The page then showed: "Cache: Too slow"',
    'In the field "Queue" (#note) I entered: "Drop it"\n  The page then showed: "Queue: Drop it"',
    'I set the field "Host" (input) to "a.test" (was ""), and did not submit it.',
  ]);
});
