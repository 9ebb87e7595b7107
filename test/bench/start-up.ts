import fs from 'node:fs';
import { interleaved, limitRow } from './report';

/** VS Code's own figure: loading the code and running `activate`, in a new extension host. */
export async function activationRows({ window, clear }) {
  const row = window.page.locator('.runtime-extensions-editor .extension', { hasText: 'Signoff' });
  const { activation } = await interleaved(5, {
    async activation() {
      await clear();
      await window.reload();
      await window.command('Developer: Show Running Extensions');
      return Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())[1]);
    },
  });
  return [limitRow('Activation', activation, 'ms', 50)];
}

export function bundleRows() {
  const { size } = fs.statSync('dist/webview/main.js');
  return [limitRow('Script needed for the first screen', size / 1000, 'kB', 250)];
}
