// Runs the extension-host suite in a desktop VS Code, which it downloads.
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { bundle } from '../../scripts/bundle';
import { CACHE } from '../../scripts/tools/cache';
import { Sandbox } from '../support/sandbox';
import { buildSuite } from './suite';

/** What a window needs of the machine in order to appear. */
const KEPT = /^(DISPLAY|XAUTHORITY|WAYLAND_DISPLAY|XDG_RUNTIME_DIR|SystemRoot|ComSpec)$/i;

await bundle();
const extensionTestsPath = await buildSuite();
const vscodeExecutablePath = await downloadAndUnzipVSCode({
  cachePath: path.join(CACHE, 'vscode-desktop'),
});
const sandbox = new Sandbox();
// `runTests` passes on all of this process's environment.
for (const name of Object.keys(process.env)) if (!KEPT.test(name)) delete process.env[name];
try {
  await runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: path.resolve('.'),
    extensionTestsPath,
    extensionTestsEnv: { ...sandbox.env, USERPROFILE: sandbox.home },
    launchArgs: [
      sandbox.workspace,
      `--user-data-dir=${path.join(sandbox.root, 'data')}`,
      `--extensions-dir=${path.join(sandbox.root, 'extensions')}`,
      '--disable-telemetry',
    ],
  });
} finally {
  sandbox.dispose();
}
