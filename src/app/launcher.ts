import fs from 'node:fs';
import path from 'node:path';
import {
  listNames,
  makeFolder,
  readIfPresent,
  readJson,
  replaceFile,
  unlessMissing,
} from '../store/files';
import { pathsOn } from '../workspace/paths';
import { shellWord } from '../workspace/shell';
import { asString, isRecord } from '../core/json';
import { launcherPath, runtimeNote } from '../workspace/launcher-command';

/** What runs the `signoff` command: a Node, or VS Code acting as one, and the built scripts. */
export interface Runtime {
  executable: string;
  scriptsFolder: string;
  version: string;
}

const ENTRY = 'signoff.js';
/** Whole bundles, which are loaded by these names: the MCP server, and the agents' plugins. */
const OTHERS = ['mcp.js', 'opencode.js', 'pi.js'];
/** The parts that the entry loads are named by their content. */
const PART = /^signoff-\w+\.js$/;
/** A command that began before an update may still load the parts of its own version. */
const KEEP_OLD_PARTS_MS = 7 * 24 * 60 * 60_000;
const EXECUTABLE = 0o700;

const LOST_RUNTIME =
  'Signoff has lost its runtime, as after an update. Open VS Code once, or run signoff install from the npm package.';

export { launcherPath };

/**
 * Puts the command at a path that no update moves. The scripts are copied there too, so an agent's
 * hooks do not break when the extension's own folder is replaced or removed.
 */
export function installLauncher(
  home: string,
  runtime: Runtime,
  platform = process.platform,
): string {
  const launcher = launcherPath(home);
  const library = path.join(home, 'lib');
  const manifest = path.join(library, 'package.json');
  makeFolder(home);
  if (
    !isNewerThan(readJson(manifest), runtime.version) ||
    !fs.existsSync(path.join(library, ENTRY))
  ) {
    copyScripts(runtime.scriptsFolder, library);
    // Megabytes that few commands need, so they stay where they are.
    const assets = path.join(runtime.scriptsFolder, 'webview');
    writeIfChanged(
      manifest,
      JSON.stringify({ type: 'commonjs', version: runtime.version, assets }),
    );
  }
  const entry = path.join(library, ENTRY);
  writeIfChanged(launcher, shellLauncher(home, runtime.executable, entry, platform));
  if (platform === 'win32') {
    writeIfChanged(`${launcher}.cmd`, windowsLauncher(runtime.executable));
    writeIfChanged(runtimeNote(home), runtime.executable);
  }
  return launcher;
}

/** Replaces damaged copies of this version's parts. `installLauncher` compares only their sizes. */
export function mendScripts(home: string, { scriptsFolder }: Runtime): void {
  const library = path.join(home, 'lib');
  const copies = listNames(library);
  for (const name of listNames(scriptsFolder)) {
    if (!PART.test(name) || !copies.includes(name)) continue;
    const code = fs.readFileSync(path.join(scriptsFolder, name));
    if (!writeIfChanged(path.join(library, name), code)) continue;
    for (const compiled of copies.filter((each) => each.startsWith(`${name}.`)))
      fs.rmSync(path.join(library, compiled), { force: true });
  }
}

/** What puts the command on the PATH of VS Code's terminals. */
export function terminalPathPrefix(
  home: string,
  platform: string = process.platform,
): { prefix: string; applyAtShellIntegration: boolean } {
  const paths = pathsOn(platform);
  const prefix = paths.join(home, 'bin') + paths.delimiter;
  // It is added again after the shell's start-up files, some of which set PATH afresh. But VS Code's
  // scripts for that expand backslashes, and would join a Windows path to Git Bash's first entry.
  return { prefix, applyAtShellIntegration: !prefix.includes('\\') };
}

/** Where the built panel is, for the copy of the command in `library`. */
export function installedAssets(library: string): string {
  const manifest = readJson(path.join(library, 'package.json'));
  return (isRecord(manifest) ? asString(manifest.assets) : undefined) ?? library;
}

/** The entry comes last, so that it never loads a part that is not there yet. */
function copyScripts(from: string, library: string): void {
  const parts = listNames(from).filter((name) => PART.test(name));
  const sizeOf = (folder: string, name: string): number | undefined =>
    fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.size;
  const entryIn = (folder: string): string | undefined => readIfPresent(path.join(folder, ENTRY));
  // Every start of a window comes here, and must not read megabytes to learn that nothing has changed.
  const isUpdate = entryIn(from) !== entryIn(library);
  const differs = (name: string): boolean => sizeOf(library, name) !== sizeOf(from, name);
  const others = OTHERS.filter(
    (name) => sizeOf(from, name) !== undefined && (isUpdate || differs(name)),
  );
  for (const name of [...parts.filter(differs), ...others, ENTRY])
    writeIfChanged(path.join(library, name), fs.readFileSync(path.join(from, name)));
  // A part's compiled form is named after it.
  const old = listNames(library).filter(
    (name) => name.startsWith('signoff-') && !parts.includes(name.replace(/(?<=\.js).+/, '')),
  );
  if (
    old.length === 0 ||
    Date.now() - fs.statSync(path.join(library, ENTRY)).mtimeMs < KEEP_OLD_PARTS_MS
  )
    return;
  for (const name of old) fs.rmSync(path.join(library, name), { force: true });
}

export function shellLauncher(
  home: string,
  executable: string,
  entry: string,
  platform = process.platform,
): string {
  const word = (text: string): string => shellWord(text, platform);
  return `#!/bin/sh
# Written by Signoff, and replaced when it starts.
[ -n "$SIGNOFF_HOME" ] || export SIGNOFF_HOME=${word(home)}
runtime=${word(executable)}
entry=${word(entry)}
[ -x "$runtime" ] || runtime=$(command -v node)
if [ -z "$runtime" ] || [ ! -f "$entry" ]; then
  [ "$1" = hook ] && exit 0
  echo "${LOST_RUNTIME}" >&2
  exit 1
fi
export ELECTRON_RUN_AS_NODE=1
exec "$runtime" "$entry" "$@"
`;
}

export function windowsLauncher(executable: string): string {
  // A batch file is read in the console's code page, so a path in another script needs UTF-8 set.
  const codePage = /[^ -~]/.test(executable) ? ['chcp 65001 >nul'] : [];
  const entry = `"%~dp0..\\lib\\${ENTRY}"`;
  return [
    '@echo off',
    'setlocal DisableDelayedExpansion',
    ...codePage,
    'if not defined SIGNOFF_HOME set "SIGNOFF_HOME=%~dp0.."',
    `set "SIGNOFF_RUNTIME=${executable.replaceAll('%', '%%')}"`,
    'if not exist "%SIGNOFF_RUNTIME%" for %%n in (node.exe) do set "SIGNOFF_RUNTIME=%%~$PATH:n"',
    `if exist "%SIGNOFF_RUNTIME%" if exist ${entry} goto run`,
    'if "%~1"=="hook" exit /b 0',
    `echo ${LOST_RUNTIME} 1>&2`,
    'exit /b 1',
    ':run',
    'set ELECTRON_RUN_AS_NODE=1',
    `"%SIGNOFF_RUNTIME%" ${entry} %*`,
    '',
  ].join('\r\n');
}

/** An old window that is still open must not undo an update. */
function isNewerThan(manifest: unknown, version: string): boolean {
  const installed = isRecord(manifest) ? manifest.version : undefined;
  return typeof installed === 'string' && compareVersions(installed, version) > 0;
}

export function compareVersions(a: string, b: string): number {
  const [left, right] = [a.split('.'), b.split('.')];
  const differences = left.map(
    (part, index) => parseInt(part, 10) - parseInt(right[index] ?? '0', 10),
  );
  return differences.find((difference) => difference !== 0) ?? 0;
}

/** Says whether it wrote. */
function writeIfChanged(file: string, content: string | Buffer): boolean {
  const isSame = unlessMissing(() => fs.readFileSync(file))?.equals(Buffer.from(content));
  if (!isSame) replaceFile(file, content, { mode: EXECUTABLE });
  return !isSame;
}
