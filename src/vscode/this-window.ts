import * as vscode from 'vscode';
import { installLauncher, terminalPathPrefix, type Runtime } from '../app/launcher';
import { WINDOW_VARIABLE } from '../app/open';
import { Owner } from '../app/owner';
import { hashOf } from '../store/blobs';
import type { WindowPresence } from '../store/presence';
import type { Store } from '../store/store';
import { drafterIds, unsearchedPatterns } from './drafting/settings';
import { workspaceFolders } from './folders';
import { guarded } from './report';

/** Makes this window known to agents: in the store, and through its terminals' environment. */
export class ThisWindow extends Owner {
  /** The same after a reload, as the terminals that carry it outlive one. */
  readonly id: string;
  readonly runtime: Runtime;
  private focusedAt = Date.now();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly store: Store,
  ) {
    super();
    this.id = hashOf(context.storageUri?.toString() ?? vscode.env.sessionId).slice(0, 12);
    const { version } = context.extension.packageJSON as { version: string };
    this.runtime = {
      executable: process.execPath,
      scriptsFolder: context.asAbsolutePath('dist'),
      version,
    };
  }

  start(): void {
    const variables = this.context.environmentVariableCollection;
    variables.description = 'Adds the `signoff` command, and has its reviews open in this window.';
    variables.replace(WINDOW_VARIABLE, this.id);
    const { prefix, applyAtShellIntegration } = terminalPathPrefix(this.store.home);
    variables.prepend('PATH', prefix, { applyAtProcessCreation: true, applyAtShellIntegration });
    installLauncher(this.store.home, this.runtime);

    const announcement = this.own(this.store.presence.announce(this.presence()));
    const update = guarded(() => announcement.update(this.presence()));
    this.own(vscode.workspace.onDidChangeWorkspaceFolders(update));
    this.own(
      vscode.workspace.onDidChangeConfiguration(
        (event) =>
          ['signoff', 'files.exclude', 'search.exclude'].some((name) =>
            event.affectsConfiguration(name),
          ) && update(),
      ),
    );
    this.own(
      vscode.window.onDidChangeWindowState(({ focused }) => {
        if (!focused) return;
        this.focusedAt = Date.now();
        update();
      }),
    );
  }

  private presence(): WindowPresence {
    const patterns = vscode.workspace.getConfiguration('signoff.changes').get<unknown>('ignore');
    const ignore = [patterns].flat().filter((pattern) => typeof pattern === 'string');
    const requests = vscode.workspace.getConfiguration('signoff.requests');
    return {
      type: 'window',
      id: this.id,
      folders: workspaceFolders(),
      focusedAt: this.focusedAt,
      ignore,
      unsearched: unsearchedPatterns(),
      drafters: drafterIds(),
      questions: requests.get('questions') !== false,
      permissions: requests.get('permissions') === true,
    };
  }
}
