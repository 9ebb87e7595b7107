import type { Review } from '../../core/model';
import type { WindowPresence } from '../../store/presence';
import type { Store } from '../../store/store';
import { areSiblingTrees } from '../../workspace/branches';
import { canonicalPath, innermostFolder, isInside, repositoryRoot } from '../../workspace/paths';
import { isCheckout, treeRoot } from '../../workspace/tree-scan';

/** Where an agent works. */
export interface Workplace {
  /** What paths are shown relative to. */
  root: string;
  /** Every folder of the window that has it open, the root first, but for other worktrees of its repository. */
  folders: string[];
  isOpen: boolean;
}

export function windowWith(store: Store, folder: string): WindowPresence | undefined {
  const windows = store.presence.windows().sort((a, b) => b.focusedAt - a.focusedAt);
  const open = innermostFolder(
    windows.flatMap(({ folders }) => folders),
    folder,
  );
  return windows.find(({ folders }) => open !== undefined && folders.includes(open));
}

/** Where a review's agent was last heard from, which may be a worktree away from the review's root. */
export function agentFolderOf(store: Store, { session }: Review): string | undefined {
  return session && store.sessions.get(session)?.cwd;
}

export function workplaceOf(store: Store, cwd: string): Workplace {
  const folder = canonicalPath(cwd);
  const folders = windowWith(store, folder)?.folders ?? [];
  const [open, repository] = [innermostFolder(folders, folder), repositoryRoot(folder)];
  // An agent in a worktree of its own gets a review of its own, though the worktree is in the window.
  const isApart =
    open &&
    repository &&
    repository !== open &&
    isInside(open, repository) &&
    isCheckout(repository);
  const root = isApart ? repository : (open ?? treeRoot(folder));
  const others = isApart
    ? []
    : folders.filter((each) => !areSiblingTrees(treeRoot(each), treeRoot(root)));
  return {
    root,
    folders: [...new Set([root, ...others])],
    isOpen: open !== undefined,
  };
}
