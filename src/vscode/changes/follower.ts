import * as vscode from 'vscode';
import { ChangeFollower } from '../../app/following/change-follower';
import type { LiveReview } from '../../app/live-review';
import { isInside } from '../../workspace/paths';
import { workspaceFolders } from '../folders';
import { THIS_FRONT_END } from '../front-end';

/** Of git's own files, only these say that a commit was made or checked out. */
const NOISE = /\/node_modules\/|\/\.git\/(?!HEAD$|index$|logs\/HEAD$)/;

/** Hears of changes from VS Code's file watchers. */
export class WatchingFollower extends ChangeFollower {
  private readonly watched = new Set<string>();

  constructor(live: LiveReview, onListed: () => void) {
    super(live, THIS_FRONT_END, () => {
      this.watchRoots();
      onListed();
    });
    this.watch('**');
    // For what no watcher sees, such as a file outside the workspace.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.listSoon()));
    this.own(
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('signoff.changes') && this.listSoon(),
      ),
    );
  }

  private watchRoots(): void {
    const open = workspaceFolders();
    for (const folder of this.live.review.changes?.folders ?? []) {
      if (this.watched.has(folder) || open.some((known) => isInside(known, folder))) continue;
      this.watched.add(folder);
      this.watch(new vscode.RelativePattern(vscode.Uri.file(folder), '**'));
    }
  }

  private watch(pattern: vscode.GlobPattern): void {
    const watcher = this.own(vscode.workspace.createFileSystemWatcher(pattern));
    const onEvent = ({ path, fsPath }: vscode.Uri): void => {
      if (!this.willList && !NOISE.test(path) && !isInside(this.live.store.home, fsPath))
        this.listSoon();
    };
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete])
      this.own(event(onEvent));
  }
}
