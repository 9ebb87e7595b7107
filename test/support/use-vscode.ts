import { afterAll, afterEach, beforeAll } from 'vitest';
import { Sandbox } from './sandbox';
import { startVsCode } from './workbench';

/**
 * One VS Code for a file's tests, which each use files of their own. A test that fails leaves a
 * screenshot in `out/failures`.
 */
export function useVsCode({ files = {}, prepare = (sandbox) => sandbox, ...options } = {}) {
  const shared = {
    sandbox: undefined,
    vscode: undefined,
    window: undefined,
    page: undefined,
    /** Writes a file, has an agent ask for its review, and returns the panel that opens. */
    async review(name, text, shows = '') {
      shared.sandbox.write(name, text);
      const waiting = await shared.sandbox.startWaiting(['review', name]);
      const threads = async () => (await shared.sandbox.json(['show', waiting.id])).threads;
      return { ...waiting, threads, panel: await shared.window.panel(shows) };
    },
  };
  beforeAll(async () => {
    shared.sandbox = new Sandbox(files);
    prepare(shared.sandbox);
    shared.vscode = await startVsCode(shared.sandbox, options);
    shared.window = await (await shared.vscode.newWindow()).open();
    shared.page = shared.window.page;
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail')
      await shared.page.screenshot({ path: `out/failures/${task.name.replace(/\W+/g, '-')}.png` });
    shared.sandbox.endProcesses();
    await shared.window.killTerminals();
    await shared.window.closeEditors();
  });
  afterAll(async () => {
    await shared.vscode?.stop();
    shared.sandbox?.dispose();
  });
  return shared;
}
