import fs from 'node:fs';
import path from 'node:path';
import { canonicalPath } from './paths';

/* What git keeps in plain files. Reading those spares every listing a process. */

function firstLine(file: string): string | undefined {
  try {
    return fs.statSync(file).isFile()
      ? fs.readFileSync(file, 'utf8').split(/\r?\n/, 1)[0]
      : undefined;
  } catch {
    return undefined;
  }
}

function gitFolder(root: string): string {
  const own = path.join(root, '.git');
  return path.resolve(root, /^gitdir: (.+)/.exec(firstLine(own) ?? '')?.[1] ?? own);
}

/** Where the objects and refs are. It is the same for all worktrees of one repository. */
export function commonGitFolder(root: string): string {
  const folder = gitFolder(root);
  return canonicalPath(firstLine(path.join(folder, 'commondir')) ?? '.', folder);
}

/** The roots that `git worktree add` made for this repository, and that are still there. */
export function linkedWorktrees(root: string): string[] {
  const folder = path.join(commonGitFolder(root), 'worktrees');
  return (fs.existsSync(folder) ? fs.readdirSync(folder) : []).flatMap((name) => {
    const link = firstLine(path.join(folder, name, 'gitdir'));
    const file = link && canonicalPath(link, path.join(folder, name));
    return file && fs.existsSync(file) ? path.dirname(file) : [];
  });
}

/** The commit that a worktree or a submodule first had checked out, if its reflog goes back so far. */
export function firstCheckout(root: string): string | undefined {
  return /^0+ ([\da-f]+) /.exec(firstLine(path.join(gitFolder(root), 'logs', 'HEAD')) ?? '')?.[1];
}
