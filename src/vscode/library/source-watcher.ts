import fs from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import type { PlanIndex } from '../../app/library/plan-index';
import { planSources, type Source } from '../../app/library/sources';
import { Owner } from '../../app/owner';
import { workspaceFolders } from '../folders';
import { guarded } from '../report';
import { GLOBS_SETTING, listSetting } from './settings';

/** Lets a burst of changes become one update. */
const SETTLE_MS = 100;
/** How often to look whether a source's folder has been made, removed or replaced. */
const ROOT_POLL_MS = 2000;

interface WatchedRoot {
  root: string;
  isDeep: boolean;
  /** Absent while the folder is missing. */
  identity?: string;
  watcher?: vscode.Disposable;
}

/** Keeps the index in step with the disk, the settings and the workspace's folders. */
export class SourceWatcher extends Owner {
  private roots: WatchedRoot[] = [];
  private readonly pending = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly index: PlanIndex,
    private readonly onChange: () => void,
  ) {
    super();
    const restart = guarded(() => this.restart());
    this.own(vscode.workspace.onDidChangeWorkspaceFolders(restart));
    this.own(
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration(GLOBS_SETTING)) restart();
      }),
    );
    const poll = setInterval(
      guarded(() => this.catchUpWithRoots()),
      ROOT_POLL_MS,
    );
    this.own({
      dispose: () => {
        clearInterval(poll);
        clearTimeout(this.timer);
        this.replaceRoots([]);
      },
    });
  }

  async restart(): Promise<void> {
    const sources = planSources(workspaceFolders(), listSetting('globs'));
    this.replaceRoots(sources);
    // Both at once: scans take turns, so that of two restarts the later one stands.
    await Promise.all([this.attach(), this.index.scan(sources)]);
    this.onChange();
  }

  private replaceRoots(sources: Source[]): void {
    for (const { watcher } of this.roots) watcher?.dispose();
    const deep = sources.filter(({ segments }) => segments.length > 1 || segments[0] === '**');
    this.roots = [...new Set(sources.map(({ root }) => root))].map((root) => ({
      root,
      isDeep: deep.some((source) => source.root === root),
    }));
  }

  /** Watches the folders that are new or replaced, and returns those and the ones that are gone. */
  private async attach(): Promise<string[]> {
    const changed = await Promise.all(
      this.roots.map(async (watched) => {
        const stats = await fs.stat(watched.root).catch(() => undefined);
        const identity = stats && `${stats.ino}:${stats.birthtimeMs}`;
        if (identity === watched.identity || !this.roots.includes(watched)) return [];
        watched.watcher?.dispose();
        watched.identity = identity;
        watched.watcher = stats && this.watch(watched);
        return [watched.root];
      }),
    );
    return changed.flat();
  }

  private async catchUpWithRoots(): Promise<void> {
    for (const root of await this.attach()) {
      this.note(root);
      // Again, for what is written in the moment that VS Code takes to start a watcher.
      setTimeout(() => this.note(root), ROOT_POLL_MS).unref();
    }
  }

  /** Every name, and not just the plans': of a folder that is moved, only the folder is reported. */
  private watch({ root, isDeep }: WatchedRoot): vscode.Disposable {
    const base = vscode.Uri.file(root);
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(base, isDeep ? '**/*' : '*'),
    );
    // From the root, as VS Code spells a Windows drive in another case than the disk does.
    const note = ({ fsPath }: vscode.Uri): void =>
      this.note(path.join(root, path.relative(base.fsPath, fsPath)));
    return vscode.Disposable.from(
      watcher.onDidCreate(note),
      watcher.onDidChange(note),
      watcher.onDidDelete(note),
      watcher,
    );
  }

  private note(target: string): void {
    if (this.isDisposed || !this.index.concerns(target)) return;
    this.pending.add(target);
    this.timer ??= setTimeout(
      guarded(() => this.flush()),
      SETTLE_MS,
    );
  }

  private async flush(): Promise<void> {
    const targets = [...this.pending];
    this.pending.clear();
    this.timer = undefined;
    if ((await this.index.update(targets)) && !this.isDisposed) this.onChange();
  }
}
