import * as vscode from 'vscode';
import { pairingAddress } from '../../server/browser/addresses';
import { ReviewServer } from '../../server/browser/review-server';
import { Pairing } from '../../store/pairing';
import { watchFolder, type Disposable } from '../../store/watch';
import { setContext } from '../context-keys';
import { THIS_FRONT_END } from '../front-end';
import { assetFolder, tabIcon } from '../panel/page';
import { guarded, tell } from '../report';
import type { Services } from '../services';
import { agentTerminals } from '../sessions/terminals';
import { PAGE_COMMANDS, pairingPage } from './pairing-page';
import { WAYS } from './ways';

function showServing(server: ReviewServer | undefined): void {
  setContext('isServing', server !== undefined);
  if (!server) return;
  const item = server.own(vscode.window.createStatusBarItem('signoff.serving'));
  item.name = 'Signoff: serving';
  item.text = '$(device-mobile) Serving';
  item.tooltip = `Signoff is serving reviews at ${server.addresses.remote}`;
  item.command = 'signoff.reviewOnPhone';
  item.show();
}

/** This window's server, which shares the window's reviews and its routes to agents. */
export class Serving implements Disposable {
  private server?: ReviewServer;
  private starting?: Promise<void>;
  private panel?: vscode.WebviewPanel;
  private readonly pairing: Pairing;

  constructor(private readonly services: Services) {
    this.pairing = new Pairing(services.store.home);
  }

  /** Serves if it does not yet, and shows how to pair. */
  async start(): Promise<void> {
    if (!this.server)
      await (this.starting ??= this.listen().finally(() => (this.starting = undefined)));
    if (this.server) this.showPairing(this.server);
  }

  async stop(): Promise<void> {
    const { server } = this;
    this.server = undefined;
    this.panel?.dispose();
    showServing(undefined);
    await server?.close();
  }

  revoke(): void {
    this.pairing.revoke();
    tell('Every browser and tool that was paired is shut out.');
  }

  async copyAddress(): Promise<void> {
    if (this.server) await copy(pairingAddress(this.server.addresses.remote, this.pairing.token()));
  }

  copyToolToken(): Promise<void> {
    return copy(this.pairing.toolToken());
  }

  dispose(): void {
    this.server?.dispose();
  }

  private async listen(): Promise<void> {
    const way = await vscode.window.showQuickPick(WAYS, {
      title: 'Review on my phone',
      placeHolder: 'How should it reach Signoff?',
    });
    if (!way) return;
    const { store, extensionUri, inbox, reviews, terminals } = this.services;
    const server = new ReviewServer({
      store,
      assets: assetFolder(extensionUri).fsPath,
      frontEnd: THIS_FRONT_END,
      inbox,
      reviews,
      routes: () => terminals.unattendedRoutes,
      mayRunPrograms: () => vscode.workspace.isTrusted,
      projects: THIS_FRONT_END.folders,
      terminals: agentTerminals(this.services),
    });
    try {
      if (!(await way.open(server))) return;
      // The window's own record has its setting for those.
      server.announce({ permissions: false });
      showServing((this.server = server));
    } finally {
      if (this.server !== server) server.dispose();
    }
  }

  private showPairing(server: ReviewServer): void {
    if (this.panel) return this.panel.reveal();
    const panel = (this.panel = vscode.window.createWebviewPanel(
      'signoff.pairing',
      'Review on my phone',
      vscode.ViewColumn.Active,
      { enableCommandUris: Object.values(PAGE_COMMANDS), localResourceRoots: [] },
    ));
    panel.iconPath = tabIcon(this.services.extensionUri);
    const draw = guarded(() => (panel.webview.html = pairingPage(server)));
    const watcher = watchFolder(this.pairing.folder, draw);
    panel.onDidDispose(() => {
      watcher.dispose();
      this.panel = undefined;
    });
    draw();
  }
}

async function copy(text: string): Promise<void> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage('Copied', 3000);
}
