import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { composed } from './names';

export function pathsOn(platform: string): typeof path {
  return platform === 'win32' ? path.win32 : path.posix;
}

/** The one spelling of `C:\x\p.md`, `c:/x/p.md`, a URI's `/c:/x/p.md` and Git Bash's `/c/x/p.md`. */
function windowsSpelling(file: string): string {
  const plain = file
    .replace(/^[\\/]{2}\?[\\/]UNC(?=[\\/])/i, '\\')
    .replace(/^(?:[\\/]{2}\?)?[\\/](?=[a-z]:)/i, '')
    .replace(/^(?:\/cygdrive)?\/([a-z])(?:\/|$)/i, '$1:/');
  return path.win32.normalize(plain).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** Like `path.resolve`, for paths that another program has spelled. It asks nothing of the disk. */
export function absolutePath(
  cwd: string,
  file: string,
  platform: string = process.platform,
): string {
  return platform === 'win32'
    ? windowsSpelling(path.win32.resolve(windowsSpelling(cwd), windowsSpelling(file)))
    : path.posix.resolve(cwd, file);
}

/**
 * The absolute path with links resolved and in the letter case that the disk has, which is what
 * makes one file one subject. Of a missing file, as much is resolved as exists.
 */
export function canonicalPath(file: string, cwd = '.'): string {
  const absolute = absolutePath(cwd, file);
  try {
    return composed(fs.realpathSync.native(absolute));
  } catch {
    const parent = path.dirname(absolute);
    return parent === absolute
      ? absolute
      : path.join(canonicalPath(parent), composed(path.basename(absolute)));
  }
}

export function isInside(
  folder: string,
  file: string,
  platform: string = process.platform,
): boolean {
  if (folder === '') return false;
  const paths = pathsOn(platform);
  const relative = paths.relative(composed(folder, platform), composed(file, platform));
  return relative !== '..' && !relative.startsWith(`..${paths.sep}`) && !paths.isAbsolute(relative);
}

export function isHomeFolder(folder: string): boolean {
  return canonicalPath(folder) === canonicalPath(os.homedir());
}

/** Relative with `/` inside the workspace, and absolute outside it. */
export function displayPath(
  root: string,
  file: string,
  platform: string = process.platform,
): string {
  if (!isInside(root, file, platform)) return file;
  const paths = pathsOn(platform);
  const relative = paths.relative(composed(root, platform), composed(file, platform));
  return relative.replaceAll(paths.sep, '/');
}

export function innermostFolder(folders: readonly string[], file: string): string | undefined {
  return folders.filter((folder) => isInside(folder, file)).sort((a, b) => b.length - a.length)[0];
}

/** The nearest folder at or above `folder` that is a git repository or worktree. */
export function repositoryRoot(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, '.git'))) return folder;
  const parent = path.dirname(folder);
  return parent === folder ? undefined : repositoryRoot(parent);
}
