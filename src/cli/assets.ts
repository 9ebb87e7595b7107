import fs from 'node:fs';
import path from 'node:path';
import { installedAssets } from '../app/launcher';

/** The folder of the built panel: beside the command, or where the extension said that it is. */
export function panelAssets(): string {
  const beside = path.join(__dirname, 'webview');
  return fs.existsSync(beside) ? beside : installedAssets(__dirname);
}
