import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { decide } from '../../src/app/decide';
import { openReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { PageSession } from '../../src/app/page-session';
import { describeError } from '../../src/core/errors';
import { appPolicy } from '../../src/core/pages/policy';
import { launchBrowser } from './browser';
import { eventually } from './eventually';
import { Panel } from './panel';
import { useSandbox } from './use-sandbox';

const ORIGIN = 'http://127.0.0.1';
const ASSETS = 'dist/webview';

export const fence = (name, body) => `\`\`\`signoff:${name}\n${body}\n\`\`\`\n`;

/** The panel's app in a plain browser, over the real store and protocol. It is much quicker than VS Code. */
export function usePage() {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()) && undefined);
  afterAll(() => browser?.close());

  /** A page in a browser of its own, for the current test. An error in it fails the test. */
  async function newPage({
    width = 1200,
    height = 900,
    theme = 'dark',
    touch = false,
    expectsErrors = false,
  } = {}) {
    const context = await browser.newContext({
      viewport: { width, height },
      colorScheme: theme,
      hasTouch: touch,
      isMobile: touch,
    });
    context.setDefaultTimeout(15_000);
    const page = await context.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      if (!expectsErrors) expect(errors).toEqual([]);
    });
    return page;
  }

  /** Shows a review. `asked` collects the calls that only an editor can answer. */
  async function show(sandbox, live, options?) {
    // These run in reverse, so the page is closed first.
    onTestFinished(() => session.dispose());
    const page = await newPage(options);
    const asked = [];
    const refresh = () => (live.refresh(), session.update());
    const noting = [
      'deliver',
      'copy',
      'openLink',
      'openSource',
      'openDiff',
      'openChange',
      'actOnTask',
      'askNow',
      'stopAsking',
    ].map((call) => [call, (input) => void asked.push({ call, ...input })]);
    const session = new PageSession(live, {
      post: (message) =>
        void page.evaluate((sent) => window.receive?.(sent), message).catch(() => {}),
      explain: describeError,
      refresh,
      isDelivering: () => false,
      folders: () => [sandbox.workspace],
      decide: (choice) => (decide(live, choice), refresh()),
      handlers: {
        ...Object.fromEntries(noting),
        writeRig: (input) => (asked.push({ call: 'writeRig', ...input }), 'Written.'),
      },
    });
    await page.exposeFunction('sendToHost', (message) => session.receive(message));
    await page.route(`${ORIGIN}/**`, (route) => {
      const { pathname } = new URL(route.request().url());
      return pathname === '/'
        ? route.fulfill({ contentType: 'text/html', body: shell() })
        : route.fulfill({ path: path.join(ASSETS, pathname) });
    });
    await page.goto(ORIGIN);
    const panel = new Panel(page);
    await page.locator('.header').waitFor();
    // The next one alone: nothing here delivers, so the preview begins with every earlier one.
    const packet = () =>
      previewPacket(live, 'changes-requested')
        .split(/^(?=# Review of )/m)
        .at(-1);
    return {
      page,
      panel,
      sandbox,
      live,
      asked,
      refresh,
      packet,
      /** The first widget, once its view is there. */
      widget: page.locator('.widget-frame:has(.widget-body, .widget-problems)').first(),
      /** The instructions under "Decisions", once they are these. */
      expectPoints: (points) =>
        eventually(() => packet().match(/(?<=^- ).*(?:\n {2}.*)*/gm) ?? []).toEqual(points),
      revise(text) {
        sandbox.write(live.review.documents[0].file, text);
        live.recordRevisions();
        refresh();
      },
    };
  }

  return {
    newPage,
    show,
    /** Shows a review of a document with this text. */
    open(text, { name = 'plan.md', files = {}, ...options } = {}) {
      const sandbox = useSandbox({ [name]: text, ...files });
      return show(sandbox, openReview(sandbox.store, [name], sandbox.workspace), options);
    },
  };
}

const shell = () => `<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>Signoff</title>
<meta http-equiv="Content-Security-Policy" content="${appPolicy("'nonce-test'")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>${['theme.css', 'main.css'].map((name) => fs.readFileSync(path.join(ASSETS, name), 'utf8')).join('')}</style><div id="app"></div>
<script nonce="test">
window.signoffTransport = {
  hasEditors: true,
  send: (message) => sendToHost(message),
  onMessage: (receive) => (window.receive = receive),
  load: () => JSON.parse(sessionStorage.state ?? 'null'),
  keep: (state) => (sessionStorage.state = JSON.stringify(state)),
};
</script><script nonce="test" type="module" src="main.js"></script>`;

/** What axe finds that is serious or critical. */
export async function seriousViolations(page) {
  await page.evaluate(fs.readFileSync('node_modules/axe-core/axe.min.js', 'utf8'));
  const { violations } = await page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' | ')}`);
}
