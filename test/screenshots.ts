// Takes the manual's screenshots, and a set in out/screenshots to look over after a change to the panel.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildVsix } from '../scripts/vsix';
import { critique } from '../src/app/critique/critique';
import { fileSubject } from '../src/app/critique/subjects';
import { runTurns } from '../src/app/drafting/run';
import { openTask } from '../src/app/drafting/tasks';
import { shootPhone } from './screenshots-phone';
import { ChangesTree } from './support/changes-tree';
import { claudePayload, planPayload } from './support/claude-payloads';
import { critiqueOf, finding, scripted } from './support/critiques';
import { DISAGREEMENT, planThat, TASK } from './support/drafts';
import { sandboxFrame, selectIn } from './support/frames';
import { Repository } from './support/repository';
import { askForTool, QUESTIONS } from './support/requests';
import { Sandbox } from './support/sandbox';
import { startVsCode } from './support/workbench';

const THEMES = {
  light: 'Light Modern',
  'high-contrast': 'Dark High Contrast',
  dark: 'Dark Modern',
};

const LAUNCH_PAGE = `<!doctype html><title>Launch settings</title>
<style>
  :root { color-scheme: light dark; font: 15px/1.5 system-ui; }
  body { max-width: 30em; margin: 2em auto; padding: 0 1em; }
  form { display: grid; gap: 12px; justify-items: start; }
  input, button { font: inherit; }
</style>
<h1>Launch settings</h1>
<p>The new sign-in goes out on Friday, behind a flag.</p>
<form id="launch">
  <label>Flag <input name="flag" value="oauth-login"></label>
  <label><input type="radio" name="audience" value="staff" checked> Staff only</label>
  <label><input type="radio" name="audience" value="beta"> Beta users</label>
  <button>Use these</button>
</form>`;

await buildVsix();
const sandbox = new Sandbox();
fs.cpSync('media/sample', sandbox.workspace, { recursive: true });
const repository = Repository.init(sandbox, { 'config.json': '{ "rateLimit": 5 }\n' });
const size = { width: 1280, height: 760 };
const vscode = await startVsCode(sandbox, {
  viewport: size,
  settings: { 'signoff.requests.permissions': true },
});
try {
  await vscode.context.addInitScript('window.__name = (f) => f');
  const window = await (await vscode.newWindow()).open();
  const shoot = async (path) => {
    await sleep(1000);
    await window.page.screenshot({ path });
  };
  await window.command('View: Toggle Primary Side Bar Visibility');
  await sandbox.startWaiting(['hook', 'claude'], { input: planPayload(sandbox, 'plan.md') });
  const panel = await window.panel();
  await panel.say('Replace', 'localStorage', 'an httpOnly cookie');
  await panel.say(
    'Concern',
    ['Link accounts', 'automatically.'],
    'Only if the address is verified.',
  );
  await panel.say('Delete', ['Remove the rate', 'its own.']);
  await panel.select('8 hours');
  await shoot('docs/panel.png');

  await panel.begin('Explain');
  for (const [name, theme] of Object.entries(THEMES)) {
    await window.useTheme(theme);
    await shoot(`out/screenshots/${name}.png`);
  }
  await panel.box.click();
  await panel.finish('Why so long?');
  await panel.button(/^Request changes/).click();
  await panel.banners.getByText('Delivered').waitFor();
  const revised = sandbox
    .read('plan.md')
    .replace(
      '`localStorage`, as `src/session.ts:4` does today',
      'an httpOnly cookie, where `src/session.ts:4` stores them today',
    )
    .replace(/^4\. Remove.*\n/m, '');
  sandbox.write('plan.md', revised);
  await sandbox.startWaiting(['hook', 'claude'], { input: planPayload(sandbox, 'plan.md') });
  await panel.ready('httpOnly');
  await window.page.mouse.click(300, 600);
  await shoot('docs/changes.png');
  await window.resizePanelTo(panel, 390);
  await shoot('out/screenshots/narrow.png');

  await window.page.setViewportSize(size);
  await panel.button(/^Approve/).click();
  await panel.banners.getByText(/^Approved/).waitFor();
  const accepted = claudePayload(sandbox, 'PostToolUse', { tool_name: 'ExitPlanMode' });
  await sandbox.run(['hook', 'claude'], { input: accepted });
  repository.write({
    'config.json': '{ "rateLimit": 500 }\n',
    'src/session.ts': sandbox
      .read('src/session.ts')
      .replace(/localStorage\.setItem\(.*/, "cookies.set('token', token);"),
  });
  await window.command('Signoff: Review agent changes');
  const tree = new ChangesTree(window);
  await tree.open('session.ts');
  await window.commentInGutter(
    'cookies.set',
    'Make it httpOnly and secure.',
    'Fix',
    tree.side('modified'),
  );
  await window.page.mouse.move(700, 600);
  await sleep(3000);
  await shoot('docs/diff.png');
  await window.tab('Review').click();
  for (const [name, theme] of Object.entries(THEMES)) {
    await window.useTheme(theme);
    await shoot(`out/screenshots/changes-${name}.png`);
  }
  await window.command('View: Toggle Primary Side Bar Visibility');
  await window.resizePanelTo(panel, 390);
  await shoot('out/screenshots/changes-narrow.png');

  const shootEachWay = async (name, shown) => {
    await shoot(`docs/${name}.png`);
    for (const [look, theme] of Object.entries(THEMES)) {
      await window.useTheme(theme);
      await shoot(`out/screenshots/${name}-${look}.png`);
    }
    await window.resizePanelTo(shown, 390);
    await shoot(`out/screenshots/${name}-narrow.png`);
  };
  const reviewAlone = async (name, text) => {
    await window.page.setViewportSize(size);
    await window.closeEditors();
    sandbox.write(name, text);
    await sandbox.startWaiting(['review', name]);
    return window.verdicts();
  };
  const tuning = await reviewAlone(
    'card.rig.yaml',
    'title: Pricing card\ntemplate: component\nfile: src/card.css\nheight: 340\n',
  );
  await tuning.button('Soft').click();
  await shootEachWay('rig', tuning);

  const filling = await reviewAlone('launch-temp.html', LAUNCH_PAGE);
  const frame = await sandboxFrame(filling.root, 'The page launch-temp.html');
  await frame.getByLabel('Beta users').check();
  await frame.getByText('Use these').click();
  await selectIn(frame, 'p', 'on Friday');
  await filling.begin('Concern');
  await filling.finish('Nobody is on call at the weekend.');
  await shootEachWay('page', filling);

  const critiqued = await reviewAlone('login.md', fs.readFileSync('media/sample/plan.md', 'utf8'));
  const findings = critiqueOf(
    finding('localStorage', 'Any script on the page can read it.', {
      type: 'security',
      severity: 'high',
      suggestion: 'an httpOnly cookie',
    }),
    finding('Link accounts', 'An address that is not verified would let a stranger in.'),
  );
  const cwd = sandbox.workspace;
  await critique(
    scripted([findings], { name: 'Claude Code' }),
    fileSubject(sandbox.store, sandbox.path('login.md'), cwd),
    { cwd },
  );
  await critiqued.card('stranger').waitFor();
  await shootEachWay('critique', critiqued);

  await window.page.setViewportSize(size);
  await window.closeEditors();
  askForTool(sandbox, 'AskUserQuestion', { questions: [QUESTIONS[0]] });
  const asking = await window.verdicts();
  askForTool(sandbox, 'Edit', {
    file_path: sandbox.path('config.json'),
    old_string: '500',
    new_string: '50',
  });
  await asking.root.getByRole('radio', { name: 'Postgres' }).click();
  await shootEachWay('requests', asking);

  await window.page.setViewportSize(size);
  await window.closeEditors();
  const plan = planThat('Set an httpOnly cookie in `saveToken`.', DISAGREEMENT);
  const models = [
    scripted([plan, 'A review.', plan], { id: 'claude', name: 'Claude Code' }),
    scripted([plan, 'A review.'], { id: 'codex', name: 'Codex' }),
  ];
  await runTurns(openTask(sandbox.store, { root: cwd, task: TASK }, models), {
    models,
    mayRunGit: false,
    window: () => sandbox.store.presence.windows()[0].id,
  });
  const drafted = await window.panel('httpOnly');
  await shootEachWay('drafting', drafted);
  await drafted.button(/^Approve/).click();
  await drafted.button('Hand to an agent').waitFor();
  await shoot('out/screenshots/drafting-approved-narrow.png');
} finally {
  await vscode.stop();
  sandbox.dispose();
}

await shootPhone();
