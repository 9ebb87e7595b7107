import fs from 'node:fs';
import path from 'node:path';
import { onlyBuiltIns, startCodeServer } from '../../scripts/tools/code-server';
import { VSIX } from '../../scripts/vsix';
import { launchBrowser } from './browser';
import { Panel } from './panel';
import { chooseInQuickInput, typeInQuickInput } from './quick-input';
import { until } from './until';

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.colorTheme': 'Dark Modern',
  'chat.disableAIFeatures': true,
  'remote.autoForwardPorts': false,
  'files.autoSave': 'off',
  // Without a GPU, each frame of an animation is drawn by the cores that the test needs.
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'comments.openView': 'never',
  'comments.collapseOnResolve': false,
  'diffEditor.useInlineViewWhenSpaceIsLimited': false,
  // Keeps the terminal's text in the page, where it can be read.
  'terminal.integrated.gpuAcceleration': 'off',
  'terminal.integrated.confirmOnKill': 'never',
};

/** Themes, grammars and git. The others take seconds to start, and Signoff uses none of them. */
const BUILT_INS =
  'theme-defaults theme-seti theme-modern-icons git git-base media-preview css scss html javascript json markdown-basics typescript-basics yaml';

export const VIEWPORT = { width: 1500, height: 950 };

/** A real VS Code with the packaged extension, in a sandbox, shown in a headless browser. */
export async function startVsCode(
  sandbox,
  {
    settings = {},
    args = [],
    extensions = [VSIX],
    allBuiltIns = false,
    ownBuiltIns = [],
    viewport = VIEWPORT,
    forwardsPorts = false,
  } = {},
) {
  sandbox.write(
    path.join(sandbox.root, 'data/User/settings.json'),
    JSON.stringify({ ...SETTINGS, ...settings }),
  );
  const builtIns = allBuiltIns
    ? []
    : onlyBuiltIns(BUILT_INS.split(' '), path.join(sandbox.root, 'built-in'));
  // Only a built-in extension may stand in for VS Code's own chat agent.
  for (const folder of ownBuiltIns)
    fs.cpSync(folder, path.join(sandbox.root, 'built-in', path.basename(folder)), {
      recursive: true,
    });
  const server = await startCodeServer({
    profile: sandbox.root,
    extensions,
    env: sandbox.env,
    args: ['--auth', 'none', ...builtIns, ...args],
    forwardsPorts,
  });
  const browser = await launchBrowser();
  const context = await browser.newContext({
    viewport,
    // Playwright's own setting would override what a frame inherits from its panel.
    colorScheme: null,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  context.setDefaultTimeout(30_000);
  return {
    context,
    host: server.host,
    newWindow: async () => new Workbench(await context.newPage(), sandbox, server.host),
    async stop() {
      await browser.close();
      await server.stop();
    },
  };
}

/** One VS Code window. */
export class Workbench {
  constructor(
    readonly page,
    readonly sandbox,
    readonly host,
  ) {}

  async goTo(folder = this.sandbox.workspace, query = {}) {
    await this.page.goto(`http://${this.host}/?${new URLSearchParams({ folder, ...query })}`);
    await this.page.locator('.monaco-workbench .statusbar').waitFor({ timeout: 90_000 });
  }

  /** Opens a folder and waits until Signoff is active in it. */
  async open(folder = this.sandbox.workspace) {
    const since = Date.now();
    await this.goTo(folder);
    await this.activated(folder, since);
    return this;
  }

  private activated(folder, since) {
    const isThis = ({ folders, focusedAt }) => folders.includes(folder) && focusedAt >= since;
    return until(
      'Signoff to activate',
      () => this.sandbox.store.presence.windows().some(isThis),
      90_000,
    );
  }

  async reload() {
    const loaded = this.page.waitForEvent('load');
    await this.command('Developer: Reload Window');
    await loaded;
    await this.activated(this.sandbox.workspace, Date.now());
  }

  async pick(label) {
    await typeInQuickInput(this.page, label);
    await this.page
      .locator('.quick-input-list .label-name')
      .getByText(label, { exact: true })
      .first()
      .click();
  }

  /** Runs a command by its title in the palette, wherever the focus is. */
  async command(title) {
    // An editor or a webview that is still opening takes the focus, which closes the palette.
    await until(`"${title}" in the palette`, async () => {
      await this.page.locator('.part.statusbar').focus();
      await this.page.keyboard.press('F1');
      return chooseInQuickInput(this.page, `>${title}`, title);
    });
  }

  async useTheme(name) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder(/Select Color Theme/).waitFor();
    await this.pick(name);
  }

  /** Sizes the window so that a panel is `width` pixels wide. */
  async resizePanelTo(panel, width) {
    await until(`a panel of ${width} px`, async () => {
      const [now, size] = [await panel.root.evaluate(() => innerWidth), this.page.viewportSize()];
      if (now === width) return true;
      await this.page.setViewportSize({ ...size, width: size.width + width - now });
      await until(
        'the panel to follow',
        async () => (await panel.root.evaluate(() => innerWidth)) !== now,
      );
      return false;
    });
  }

  async closeEditors() {
    await this.command('View: Close All Editors');
    await until(
      'the tabs to close',
      async () => (await this.page.locator('.tabs-container .tab').count()) === 0,
    );
  }

  tab(text) {
    return this.page.locator('.tabs-container .tab', { hasText: text });
  }

  get status() {
    return this.page.locator('.statusbar-item[id$="signoff.status"]');
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The review panel that is in sight and shows `text`. */
  async panel(text = '') {
    const frame = await this.frameWith('.app:not(.first-screen) article.document', text);
    return new Panel(this.page, frame).ready(text);
  }

  /** The review panel that is in sight, whichever of its tabs is on show. */
  async verdicts() {
    return new Panel(this.page, await this.frameWith('.app:not(.first-screen) .header', ''));
  }

  frameWith(selector, text) {
    return until(`a panel with "${text}"`, async () => {
      for (const webview of await this.page.locator('iframe.webview.ready').elementHandles()) {
        if (!(await webview.isVisible())) continue;
        for (const inner of (await webview.contentFrame())?.childFrames() ?? []) {
          const shows = await inner
            .locator(selector, { hasText: text })
            .count()
            .catch(() => 0);
          if (shows) return inner;
        }
      }
      return undefined;
    });
  }

  async openFile(name) {
    await this.command('Go to File...');
    // By its whole path, as a search can use a list of the files from before this one was written.
    await typeInQuickInput(this.page, this.sandbox.path(name));
    await this.page
      .locator('.quick-input-list .label-name', { hasText: path.basename(name) })
      .first()
      .click();
    await this.editor.locator('.view-line').first().waitFor();
  }

  get editor() {
    return this.page.locator('.editor-instance:has(.view-lines)').last();
  }

  /** Clicks the gutter's "+" beside a line, and types into the box that opens. */
  async typeInGutter(line, text, editor = this.editor) {
    const plus = editor.locator('.comment-range-glyph.line-hover').first();
    const row = editor.locator('.view-line', { hasText: line }).first();
    // While there is a selection, the "+" stays beside that.
    await row.click({ position: { x: 2, y: 8 } });
    await until("the gutter's +", async () => {
      await this.page.mouse.move(0, 0);
      await row.hover({ position: { x: 10, y: 8 } });
      return plus.isVisible();
    });
    await plus.click();
    await editor.locator('.review-widget .comment-form .monaco-editor:visible').last().click();
    await this.page.keyboard.insertText(text);
    if (text) await this.gutterHolds(text);
  }

  /** Waits until the extension has heard of words that were typed in a gutter's box. */
  gutterHolds(text) {
    const { store } = this.sandbox;
    const holds = (id) =>
      store
        .drafts(id)
        .list()
        .some((draft) => draft.text.includes(text));
    return until(`"${text}" to be kept`, () => store.ids().some(holds));
  }

  /** By its text, as the first one's accessible name also holds its key. */
  gutterButton(text, editor = this.editor) {
    return editor.locator('.review-widget .monaco-button:visible').getByText(text, { exact: true });
  }

  async commentInGutter(line, text, button = 'Comment', editor = this.editor) {
    await this.typeInGutter(line, text, editor);
    await this.gutterButton(button, editor).click();
    await editor.locator('.comment-body', { hasText: text }).waitFor();
  }

  get terminal() {
    return this.page.locator('.terminal-wrapper.active .xterm-rows');
  }

  /** Opens a terminal and, once its shell is ready, runs a command in it. */
  async inNewTerminal(commandLine?) {
    const before = await this.page.locator('.terminal-wrapper.active').elementHandles();
    await this.command('Terminal: Create New Terminal');
    await until('a prompt', async () => {
      const isNew =
        !before[0] ||
        !(await before[0].evaluate((old) => old.isConnected && old.classList.contains('active')));
      return isNew && /[#$]\s*$/.test((await this.terminal.allInnerTexts()).join(''));
    });
    if (commandLine) await this.typeInTerminal(`${commandLine}\n`);
  }

  async killTerminals() {
    if ((await this.page.locator('.terminal-wrapper').count()) === 0) return;
    await this.command('Terminal: Kill All Terminals');
    await until(
      'the terminals to close',
      async () => (await this.page.locator('.terminal-wrapper').count()) === 0,
    );
  }

  async typeInTerminal(text) {
    await this.page.locator('.terminal-wrapper.active .xterm').click();
    await this.page.keyboard.type(text);
  }
}
