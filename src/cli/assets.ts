import fs from 'node:fs';
import path from 'node:path';
import { installedAssets } from '../app/launcher';

/** The folder of the built panel: beside this command, or in the extension that installed it. */
export function assetFolder(): string {
  const beside = path.join(__dirname, 'webview');
  return fs.existsSync(beside) ? beside : installedAssets(__dirname);
}
