import fs from 'node:fs';
import { interleaved, limitRow } from './report';
import { fillStore } from './stores';

/** VS Code's own figure: loading the code and running `activate`, in a new extension host. */
export async function activationRows({ sandbox, window, clear }) {
  const row = window.page.locator('.runtime-extensions-editor .extension', { hasText: 'Signoff' });
  const activation = async () => {
    await clear();
    await window.reload();
    await window.command('Developer: Show Running Extensions');
    return Number(/(\d+)ms/.exec(await row.locator('.activation-time').innerText())[1]);
  };
  const rows = [];
  for (const [name, count] of [
    ['200', 200],
    ['2,000', 2000],
  ]) {
    fillStore(sandbox, count);
    const ms = await interleaved(5, { activation });
    rows.push(limitRow(`Activation, with ${name} stored reviews`, ms.activation, 'ms', 50));
  }
  return rows;
}

export function bundleRows() {
  const scripts = JSON.parse(fs.readFileSync('dist/webview/first-scripts.json', 'utf8'));
  const size = scripts.reduce((sum, name) => sum + fs.statSync(`dist/webview/${name}`).size, 0);
  return [limitRow('Script needed for the first screen', size / 1000, 'kB', 250)];
}
