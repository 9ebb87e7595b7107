import * as vscode from 'vscode';
import { listChanges } from '../../app/changes/listing';
import { followRevision } from '../../app/changes/open-changes';
import type { LiveReview } from '../../app/live-review';
import { isInside } from '../../workspace/paths';
import { Owner } from '../owner';
import { guarded } from '../report';
import { workspaceFolders } from '../this-window';

const SETTLE_MS = 200;
/** While a build keeps writing files, listing takes at most a quarter of the time. */
const REST_PER_WORK = 3;
/** Of git's own files, only these say that a commit was made or checked out. */
const NOISE = /\/node_modules\/|\/\.git\/(?!HEAD$|index$|logs\/HEAD$)/;

/** Keeps a review's list of changed files up to date. */
export class ChangeFollower extends Owner {
  private timer?: NodeJS.Timeout;
  private lastMs = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly watched = new Set<string>();
  /** The scope and the request that the last listing was started for. */
  private listedFor?: unknown[];

  constructor(
    private readonly live: LiveReview,
    private readonly onListed: () => void,
  ) {
    super();
    this.own({ dispose: () => clearTimeout(this.timer) });
    this.watch('**');
    // For what no watcher sees, such as a file outside the workspace.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && this.listSoon()));
    this.own(
      vscode.workspace.onDidChangeConfiguration(
        (event) => event.affectsConfiguration('signoff.changes') && this.listSoon(),
      ),
    );
  }

  /** Lists again if another scope has been chosen, or an agent has asked for review. */
  followJournal(): void {
    const { changes, request } = this.live.review;
    if (this.listedFor?.[0] === changes && this.listedFor?.[1] === request) return;
    this.listedFor = [changes, request];
    guarded(() => this.list())();
  }

  /** Runs `work` and then lists, while no other listing is being made. */
  list(work?: () => unknown): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const turn = this.queue.then(async () => {
      const { live } = this;
      const [started, before] = [performance.now(), live.listing];
      await work?.();
      this.listedFor = [live.review.changes, live.review.request];
      if (live.listing === before) await listChanges(live);
      await followRevision(live);
      this.listedFor = [live.listing?.subject, live.review.request];
      this.lastMs = performance.now() - started;
      this.watchRoots();
      this.onListed();
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** Resolves when the list holds every change that has been heard of. */
  async settled(): Promise<void> {
    await (this.timer ? this.list() : this.queue);
  }

  listSoon(): void {
    if (this.isDisposed) return;
    this.timer ??= setTimeout(
      guarded(() => this.list()),
      Math.max(SETTLE_MS, REST_PER_WORK * this.lastMs),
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
      if (!this.timer && !NOISE.test(path) && !isInside(this.live.store.home, fsPath))
        this.listSoon();
    };
    for (const event of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete])
      this.own(event(onEvent));
  }
}
