import fs from 'node:fs';
import path from 'node:path';
import manifest from '../package.json';
import { bundle } from './bundle';
import { extensionPage } from './extension-page';
import { runBin } from './tools/exec';

export const VSIX = path.resolve(`${manifest.name}-${manifest.version}.vsix`);

const PAGE = 'out/README.md';

export async function buildVsix(): Promise<string> {
  await bundle();
  fs.mkdirSync(path.dirname(PAGE), { recursive: true });
  fs.writeFileSync(PAGE, extensionPage(fs.readFileSync('README.md', 'utf8')));
  const options = ['--no-dependencies', '--allow-missing-repository', '--readme-path', PAGE];
  runBin('@vscode/vsce', 'vsce', ['package', ...options, '--out', VSIX], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return VSIX;
}
