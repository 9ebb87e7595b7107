import path from 'node:path';
import * as esbuild from 'esbuild';

/** Builds the extension-host suite, and returns the file that VS Code loads to run it. */
export async function buildSuite() {
  await esbuild.build({
    entryPoints: ['test/host/index.ts', 'test/host/*.test.ts'],
    outdir: 'out/host',
    bundle: true,
    platform: 'node',
    packages: 'external',
    logLevel: 'warning',
  });
  return path.resolve('out/host/index.js');
}
