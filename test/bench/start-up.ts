import fs from 'node:fs';
import { interleaved, limitRow } from './report';

/** Loading the code and running `activate`, in a new extension host. */
export async function activationRows({ timeToActivate }) {
  const { activation } = await interleaved(5, { activation: timeToActivate });
  return [limitRow('Activation', activation, 'ms', 50)];
}

export function bundleRows() {
  const { size } = fs.statSync('dist/webview/main.js');
  return [limitRow('Script needed for the first screen', size / 1000, 'kB', 250)];
}
