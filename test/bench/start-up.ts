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
  const scripts = JSON.parse(fs.readFileSync('dist/webview/first-scripts.json', 'utf8'));
  const size = scripts.reduce((sum, name) => sum + fs.statSync(`dist/webview/${name}`).size, 0);
  return [limitRow('Script needed for the first screen', size / 1000, 'kB', 250)];
}
