import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** Runs a program to its end, and throws unless it succeeds. */
export function run(command: string, args: string[], options: SpawnSyncOptions = {}): void {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit', ...options });
  if (status !== 0)
    throw new Error(
      `${[command, ...args].join(' ')} failed: ${error?.message ?? `exit ${status}`}`,
    );
}

/** Runs a command of one of the project's dependencies. */
export function runBin(
  packageName: string,
  name: string,
  args: string[],
  options?: SpawnSyncOptions,
): void {
  const folder = path.resolve('node_modules', packageName);
  const { bin } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8')) as {
    bin: string | Record<string, string>;
  };
  run(
    process.execPath,
    [path.join(folder, typeof bin === 'string' ? bin : (bin[name] ?? '')), ...args],
    options,
  );
}

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}
