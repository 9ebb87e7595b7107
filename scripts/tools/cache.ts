import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run } from './exec';

/** Outside the checkout, so that clones share it and `git clean` leaves it alone. */
export const CACHE =
  process.env.SIGNOFF_CACHE ??
  path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'signoff-dev');

/** The folder of a tool, which `install` fills the first time. It appears whole or not at all. */
export function cached(name: string, install: (folder: string) => void): string {
  const folder = path.join(CACHE, name);
  if (fs.existsSync(folder)) return folder;
  console.log(`Installing ${name} into ${CACHE}…`);
  fs.mkdirSync(CACHE, { recursive: true });
  const staging = fs.mkdtempSync(`${folder}.partial-`);
  try {
    install(staging);
    // Another run may have got there first.
    if (!fs.existsSync(folder)) fs.renameSync(staging, folder);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}

/** The environment without what `npm run` adds, which would steer another npm into this project. */
export function npmEnvironment(): NodeJS.ProcessEnv {
  const ours = /^npm_(package|lifecycle|config_(local_prefix|allow_scripts|save_exact))/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name)));
}

/** Puts an npm package's files in `folder`, and runs none of them. */
export function unpack(specifier: string, folder: string): void {
  fs.mkdirSync(folder, { recursive: true });
  run('npm', ['pack', '--loglevel=error', specifier], {
    cwd: folder,
    env: npmEnvironment(),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const [tarball = ''] = fs.readdirSync(folder);
  run('tar', ['-xzf', tarball, '--strip-components=1', '--no-same-owner'], { cwd: folder });
  fs.rmSync(path.join(folder, tarball));
}

/** Puts packages and their dependencies in `folder`'s own node_modules, and runs none of them. */
export function npmInstall(args: string[], folder: string): void {
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  run('npm', ['install', '--ignore-scripts', ...quiet, ...args], {
    cwd: folder,
    env: npmEnvironment(),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
