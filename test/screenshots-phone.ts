import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchBrowser } from './support/browser';
import { AFTER, BEFORE, QA } from './support/checklists';
import { planPayload } from './support/claude-payloads';
import { Panel } from './support/panel';
import { Repository } from './support/repository';
import { Sandbox } from './support/sandbox';
import { serve } from './support/serving';

const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };

/** Three served pages, side by side in one picture. */
export async function shootPhone() {
  const sandbox = new Sandbox();
  const browser = await launchBrowser();
  try {
    fs.cpSync('media/sample', sandbox.workspace, { recursive: true });
    Repository.init(sandbox, BEFORE).write(AFTER);
    const { url } = await serve(sandbox);
    const env = { CODEX_THREAD_ID: 'one' };
    const checklist = await sandbox.startWaiting(['checklist', '-'], {
      input: JSON.stringify(QA),
      env,
    });
    const input = planPayload(sandbox, 'plan.md');
    const plan = await sandbox.startWaiting(['hook', 'claude'], { input });

    const page = await browser.newPage({ ...PHONE, colorScheme: 'dark' });
    const panel = new Panel(page);
    const images = [];
    const shoot = async (address, prepare = async () => {}) => {
      await page.goto(address);
      await prepare();
      await sleep(1000);
      images.push(
        `<img src="data:image/png;base64,${(await page.screenshot()).toString('base64')}">`,
      );
    };
    await shoot(url);
    await shoot(`${url}&review=${plan.id}`, async () => {
      await panel.document.getByText('People now sign in').tap();
      await panel.button(/^Pick the block/).tap();
    });
    await shoot(`${url}&review=${checklist.id}`);

    const sheet = await browser.newPage({ viewport: { width: 1218, height: 724 } });
    const style = 'display:flex;gap:12px;margin:12px;background:#555';
    await sheet.setContent(`<body style="${style}">${images.join('')}`);
    await sheet.screenshot({ path: 'docs/phone.png' });
  } finally {
    await browser.close();
    sandbox.dispose();
  }
}
