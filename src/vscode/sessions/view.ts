import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { AgentsSession } from '../../app/sessions/agents-session';
import { htmlDocument } from '../../core/html-document';
import { workspaceFolders } from '../folders';
import { assetFolder } from '../panel/page';
import type { Panels } from '../panel/panels';
import { explain, guarded } from '../report';
import type { Services } from '../services';
import { agentTerminals } from './terminals';

/** VS Code ends the page while the view is hidden, and with it all the work that it asks for. */
export function showAgents(view: vscode.WebviewView, services: Services, panels: Panels): void {
  const { webview } = view;
  const folder = vscode.Uri.joinPath(assetFolder(services.extensionUri), 'hosted');
  const session = new AgentsSession(services.store, {
    post: (message) => void webview.postMessage(message),
    explain,
    mayRunPrograms: () => vscode.workspace.isTrusted,
    folders: workspaceFolders,
    openReview: (id) => panels.show(id),
    openLink: (url) => vscode.env.openExternal(vscode.Uri.parse(url)),
    terminals: agentTerminals(services),
  });
  const listener = webview.onDidReceiveMessage(guarded((message) => session.receive(message)));
  view.onDidDispose(() => {
    listener.dispose();
    session.dispose();
  });

  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
  const nonce = randomUUID();
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = htmlDocument({
    title: 'Agents',
    policy: `default-src 'none'; style-src ${webview.cspSource} 'unsafe-inline'; img-src data:; script-src 'nonce-${nonce}'`,
    head: `<link rel="stylesheet" href="${asset('agents.css')}">`,
    bodyClass: 'in-sidebar',
    body: `<div id="app"></div>
<script type="module" nonce="${nonce}" src="${asset('agents.js')}"></script>`,
  });
}
