import fs from 'node:fs';
import path from 'node:path';

/** The one spelling of `C:\x\p.md`, `c:/x/p.md` and Git Bash's `/c/x/p.md`. */
export function windowsSpelling(file: string): string {
  const withDrive = file.replace(/^[\\/]([a-z]):?(?=[\\/])/i, '$1:');
  return path.win32.normalize(withDrive).replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/**
 * The absolute path with links resolved and in the letter case that the disk has, which is what
 * makes one file one subject. Of a missing file, as much is resolved as exists.
 */
export function canonicalPath(file: string, cwd = '.'): string {
  const absolute = path.resolve(cwd, process.platform === 'win32' ? windowsSpelling(file) : file);
  try {
    return fs.realpathSync.native(absolute);
  } catch {
    const parent = path.dirname(absolute);
    return parent === absolute
      ? absolute
      : path.join(canonicalPath(parent), path.basename(absolute));
  }
}

export function isInside(folder: string, file: string): boolean {
  if (folder === '') return false;
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** Relative with `/` inside the workspace, and absolute outside it. */
export function displayPath(root: string, file: string): string {
  return isInside(root, file) ? path.relative(root, file).split(path.sep).join('/') : file;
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
