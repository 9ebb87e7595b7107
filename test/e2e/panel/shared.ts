import fs from 'node:fs';
import path from 'node:path';
import { beforeAll } from 'vitest';
import { useVsCode } from '../../support/use-vscode';
import { VIEWPORT } from '../../support/workbench';

const shared = useVsCode({ forwardsPorts: true });

/** The one VS Code of these suites, with an empty workspace and no reviews. */
export function useSharedVsCode(viewport = VIEWPORT) {
  beforeAll(async () => {
    const { sandbox, window, page } = shared;
    const stored = ['reviews', 'subjects', 'summaries'].map((name) =>
      path.join(sandbox.store.home, name),
    );
    for (const folder of [...stored, sandbox.workspace].filter((each) => fs.existsSync(each)))
      for (const name of fs.readdirSync(folder))
        fs.rmSync(path.join(folder, name), { recursive: true, force: true, maxRetries: 10 });
    await page.setViewportSize(viewport);
    await window.command('Notifications: Clear All Notifications');
    await window.status.waitFor({ state: 'hidden' });
  });
  return shared;
}
