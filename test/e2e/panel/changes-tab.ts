import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { violationsIn, violationsInEachTheme } from '../../support/accessibility';
import { eventually } from '../../support/eventually';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

const numbered = (count, word = 'value') =>
  Array.from({ length: count }, (_, index) => `const ${word}${index + 1} = ${index + 1};\n`).join(
    '',
  );

const BEFORE = `// Keeps the session.\nexport function save(token: string) {\n  localStorage.setItem('token', token);\n  log(token);\n}\n${numbered(60)}`;
const AFTER = BEFORE.replace("localStorage.setItem('token', token)", "cookies.set('token', token)")
  .replace('  log(token);\n', '  audit();\n  return true;\n')
  .replace('value60 = 60', 'value60 = 600');

/** A repository of its own, and so a review of its own, with `files` committed. */
function repository(name, files) {
  const { sandbox } = shared;
  const cwd = `../${name}`;
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: sandbox.path(cwd),
      env: sandbox.env,
    });
  const write = (texts) =>
    Object.entries(texts).forEach(([file, text]) => sandbox.write(`${cwd}/${file}`, text));
  write(files);
  git('init', '-q', '-b', 'main');
  git('add', '.');
  git('commit', '-qm', 'Begin');
  return {
    git,
    write,
    read: (file) => sandbox.read(`${cwd}/${file}`),
    remove: (file) => fs.rmSync(sandbox.path(`${cwd}/${file}`)),
    async review(subject = '--changes') {
      const waiting = await sandbox.startWaiting(['review', subject], { cwd });
      return { ...waiting, panel: await shared.window.panel() };
    },
    /** As an agent does when it has changed something more. */
    askAgain: () => sandbox.json(['review', '--changes', '--no-wait'], { cwd }),
  };
}

async function drag(from, to, { fromX = 8, toX = fromX } = {}) {
  await from.hover({ position: { x: fromX, y: 8 } });
  await shared.page.mouse.down();
  await to.hover({ position: { x: toX, y: 8 } });
  await shared.page.mouse.up();
}

it('takes comments on either side by mouse, reverts and applies, and follows them into round 2', async () => {
  const file = 'src/session.ts';
  const repo = repository('mouse', {
    [file]: BEFORE,
    'old.txt': numbered(9),
    'gone.txt': 'Gone\n',
  });
  repo.git('mv', 'old.txt', 'new.txt');
  repo.remove('gone.txt');
  repo.write({ [file]: AFTER, 'logo.bin': Buffer.from([0, 1, 2]) });
  const { panel, result } = await repo.review();
  const section = panel.file(file);
  await panel.tab('Changes 4').waitFor();
  await panel.file('new.txt').getByText('old.txt →').waitFor();
  await panel.file('logo.bin').getByText('binary').waitFor();
  await section.locator('.hljs-keyword').first().waitFor();
  await eventually(() => panel.line(file, 'new', 66).locator('.changed-word').innerText()).toBe(
    '600',
  );

  await drag(panel.line(file, 'old', 3), panel.line(file, 'old', 5), { fromX: 22, toX: 200 });
  await panel.press('Control+c');
  await eventually(() => shared.window.clipboard()).toBe(BEFORE.split('\n').slice(2, 5).join('\n'));
  await eventually(() => panel.root.locator('.action-bar button').allInnerTexts()).toEqual([
    'Fix',
    'Explain',
    'Concern',
  ]);
  await panel.begin('Concern');
  await panel.finish('Who reads this now?');
  await drag(panel.gutter(file, 'new', 4), panel.gutter(file, 'new', 5));
  await panel.begin('Suggestion');
  await eventually(() => panel.box.inputValue()).toBe('  audit();\n  return true;');
  await panel.finish('  audit(token);');
  await section.getByRole('button', { name: 'Show 54 unchanged lines' }).click();
  await panel.gutter(file, 'new', 20).click();
  await panel.gutter(file, 'new', 21).click({ modifiers: ['Shift'] });
  await panel.begin('Fix');
  await panel.finish('Name these.');
  await panel.card('Who reads').getByText('Old lines 3-5').waitFor();

  await section.getByRole('button', { name: 'Revert the change at line 66' }).click();
  await eventually(() => repo.read(file)).toContain('value60 = 60;');
  await panel.root.locator('.toast').getByRole('button', { name: 'Undo' }).click();
  await eventually(() => repo.read(file)).toBe(AFTER);
  await panel.file('gone.txt').scrollIntoViewIfNeeded();
  await panel.file('gone.txt').getByRole('button', { name: 'Revert the file' }).click();
  await panel.button('Undo: Reverted gone.txt').waitFor();
  await panel.card('audit(token)').getByRole('button', { name: 'Apply' }).click();
  await panel.line(file, 'new', 4).filter({ hasText: 'audit(token)' }).waitFor();

  // Two threads, a revert and an edit.
  await panel.button('Request changes (4)').click();
  const { stdout } = await result;
  expect(stdout).toMatch(/localStorage\.setItem[^]*Who reads this now\?/);
  expect(stdout).toMatch(/session\.ts:19-20[^]*value14[^]*Name these\./);
  expect(stdout).toContain('gone.txt');

  repo.write({ [file]: repo.read(file).replace(/const value14.*\n.*\n/, '') });
  await repo.review();
  await panel.tab('Changes 1').waitFor();
  await panel.card('Name these.').getByText('Removed since round 1').waitFor();
  // Its old side is not this round's, so it brings its own lines.
  await panel.card('Who reads').locator('.snippet', { hasText: 'localStorage' }).waitFor();
  await panel.card('Name these.').hover();
  await panel.button('Re-attach').click();
  await panel.gutter(file, 'new', 18).click();
  await panel.button(/^Attach t\d+ here/).click();
  await panel.card('Name these.').getByText('Line 18').waitFor();
});

it('works from the keyboard, and keeps half-typed text in sight whatever becomes of its file', async () => {
  const repo = repository('keys', { 'a.ts': BEFORE, 'b.ts': 'one\n', 'c.ts': 'one\n' });
  repo.write({ 'a.ts': AFTER, 'b.ts': 'two\n', 'c.ts': 'two\n' });
  const { panel, id } = await repo.review();
  const focused = (locator) => locator.and(panel.root.locator(':focus')).waitFor();
  await panel.line('a.ts', 'new', 2).click();
  await panel.press('j', 'J', 'e');
  await panel.finish();
  await panel.card('Explain this.').getByText('Old lines 3-4').waitFor();
  await panel.press('v');
  await panel.root.getByText('1 of 3 viewed').waitFor();
  expect(await panel.file('a.ts').locator('.diff').count()).toBe(0);
  await panel.press('N');
  await focused(panel.file('b.ts'));
  await panel.press('j', 'j', '!');
  await panel.finish('Why two?');
  await panel.press('Escape', 'n');
  await focused(panel.card('Explain this.'));
  await panel.press('n');
  await focused(panel.card('Why two?'));
  await panel.press('?');
  await panel.root.getByRole('dialog').getByText('Next or previous unviewed file').waitFor();
  await panel.press('Escape', ']');
  await focused(panel.line('c.ts', 'old', 1));

  await panel.press('j', 'c');
  await focused(panel.box);
  await shared.page.keyboard.type('Half');
  repo.write({ 'c.ts': 'zero\ntwo\n' });
  await repo.askAgain();
  await panel.card('Draft').getByText('Line 2').waitFor();
  await focused(panel.box);
  await shared.page.keyboard.type(' a');
  await panel.file('c.ts').getByRole('checkbox', { name: 'Viewed' }).click();
  await panel.file('c.ts').locator('.diff').waitFor({ state: 'detached' });
  await panel.box.click();
  repo.write({ 'b.ts': 'one\n', 'c.ts': 'one\n' });
  await repo.askAgain();
  await panel.tab('Changes 1').waitFor();
  await focused(panel.box);
  await shared.page.keyboard.type(' thought');
  await eventually(() => panel.box.inputValue()).toBe('Half a thought');
  await panel.finish();

  await panel.press('l');
  await panel.root.getByRole('region', { name: 'All comments' }).waitFor();
  await panel.card('Why two?').locator('.snippet', { hasText: 'two' }).waitFor();
  await panel.button('Show in the diff').click();
  await focused(panel.file('a.ts').locator('.diff .card'));
  const { threads } = await shared.sandbox.json(['show', id]);
  expect(threads.map(({ kind }) => kind)).toEqual(['explain', 'concern', 'comment']);

  await panel.button('Open all in the diff editor').click();
  await shared.window.tab('Changes in keys: Uncommitted (1 file)').waitFor();
});

it('goes on from an approved plan, checks the files against it, and is accessible', async () => {
  const { window, page } = shared;
  const plan = '# Cookies\n\n1. Modify `src/session.ts`.\n2. Modify `src/login.ts`.\n';
  const repo = repository('planned', {
    'plan.md': plan,
    'src/session.ts': BEFORE,
    'src/login.ts': 'login();\n',
  });
  const { panel, result } = await repo.review('plan.md');
  await panel.button('Approve').click();
  await result;
  repo.write({ 'src/session.ts': AFTER, 'src/extra.ts': 'extra();\n' });
  await panel.button('Review changes').click();
  await panel.tab('Changes 2').waitFor();
  expect(await panel.button('Find').count()).toBe(0);
  await panel.file('src/extra.ts').getByText('Not in the plan').waitFor();
  await panel.button('Ask why: src/extra.ts').click();
  await panel.file('src/extra.ts').getByText('Why did you change it?').waitFor();
  await panel.button('Ask why: src/login.ts').click();
  await panel.card('and you have not').waitFor();
  await panel.tab('plan.md').click();
  await panel.ready('Cookies');
  expect(await panel.root.locator('.card').count()).toBe(0);
  await repo.askAgain();
  await panel.gutter('src/session.ts', 'new', 3).click();
  await panel.begin('Suggestion');

  expect(await violationsInEachTheme(window, panel)).toEqual([]);
  const size = page.viewportSize();
  onTestFinished(() => page.setViewportSize(size));
  await window.resizePanelTo(panel, 390);
  await panel.file('src/session.ts').locator('.one-column').waitFor();
  await panel.box.fill('Still here');
  const overflow = await panel.root
    .locator('.files-scroller')
    .evaluate((view) => view.scrollWidth - view.clientWidth);
  expect(overflow).toBe(0);
  await panel.button(/^All comments/).click();
  await panel.root.locator('.snippet').waitFor();
  expect(await violationsIn(panel)).toEqual([]);
});

it('offers the branch when nothing is uncommitted, and draws only what is near of a huge change', async () => {
  const repo = repository('huge', { 'a-large.ts': numbered(10_000) });
  repo.git('checkout', '-qb', 'work');
  const many = Array.from({ length: 999 }, (_, index) => [`many/${1000 + index}.ts`, numbered(5)]);
  repo.write({ 'a-large.ts': numbered(10_000, 'other'), ...Object.fromEntries(many) });
  repo.git('add', '.');
  repo.git('commit', '-qm', 'Work');
  const { panel } = await repo.review();
  const rows = panel.root.locator('.diff-row');
  await panel.button('This branch').click();
  await panel.tab('Changes 1000').waitFor();
  await panel.line('many/1000.ts', 'new', 5).waitFor();
  expect(await rows.count()).toBeLessThan(300);

  await panel.button('Show the diff').click();
  await panel.line('a-large.ts', 'new', 1).click();
  await panel.root.locator('.files-scroller').evaluate((view) => (view.scrollTop = 19 * 5000));
  await panel.line('a-large.ts', 'new', 5010).waitFor();
  expect(await rows.count()).toBeLessThan(600);
  await panel.press('P');
  await panel.line('many/1998.ts', 'new', 5).waitFor();

  // The place in the files outlasts a look at the list.
  await eventually(() =>
    panel
      .line('many/1998.ts', 'new', 5)
      .boundingBox()
      .then(({ y }) => y),
  ).toBeLessThan(950);
  await panel.press('l');
  await panel.button('Go to the files').click();
  await panel.line('many/1997.ts', 'new', 5).waitFor();
});
