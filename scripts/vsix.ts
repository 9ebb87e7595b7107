import path from 'node:path';
import manifest from '../package.json';
import { bundle } from './bundle';
import { runBin } from './tools/exec';

export const VSIX = path.resolve(`${manifest.name}-${manifest.version}.vsix`);

export async function buildVsix(): Promise<string> {
  await bundle();
  // The project has no public address yet for the README's relative links to be rewritten to.
  const options = [
    '--no-dependencies',
    '--allow-missing-repository',
    '--no-rewrite-relative-links',
  ];
  runBin('@vscode/vsce', 'vsce', ['package', ...options, '--out', VSIX], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return VSIX;
}
