import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import * as vscode from 'vscode';
import { htmlDocument } from '../../core/html-document';
import { appPolicy } from '../../core/pages/policy';
import type { DrawFirstScreen, FirstScreen } from '../../core/protocol';
import { truncated } from '../../core/text/words';

const MAX_TAB_LENGTH = 40;
/** A page that is out of sight draws no frame to wait for. */
const HIDDEN_WAIT_MS = 100;

let style: string | undefined;
let scripts: string[] | undefined;

export function tabLabel(title: string): string {
  return `Review: ${truncated(title, MAX_TAB_LENGTH)}`;
}

export function tabIcon(extensionUri: vscode.Uri): { light: vscode.Uri; dark: vscode.Uri } {
  const icon = (name: string): vscode.Uri => vscode.Uri.joinPath(extensionUri, 'media', name);
  return { light: icon('tab-light.svg'), dark: icon('tab-dark.svg') };
}

export function assetFolder(extensionUri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
}

/** A bundle of its own, which a window that shows no review never loads. */
export const drawFirstScreen: DrawFirstScreen = (view, text) => {
  const bundle = createRequire(__filename)('./first-screen.js') as {
    drawFirstScreen: DrawFirstScreen;
  };
  return bundle.drawFirstScreen(view, text);
};

/**
 * The first screen needs no other file. VS Code shows a page only once it has loaded, so the app's
 * scripts are asked for after the frame that follows, and all at once.
 */
export function pageHtml(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  firstScreen: FirstScreen | undefined,
): string {
  const asset = (name: string): vscode.Uri => vscode.Uri.joinPath(assetFolder(extensionUri), name);
  style ??= fs.readFileSync(asset('main.css').fsPath, 'utf8');
  scripts ??= JSON.parse(fs.readFileSync(asset('first-scripts.json').fsPath, 'utf8')) as string[];
  const [main, ...imported] = scripts.map((name) => webview.asWebviewUri(asset(name)).toString());
  const nonce = randomUUID();
  const policy = appPolicy(`'nonce-${nonce}'`);
  return htmlDocument({
    policy,
    head: `<style>${style}</style>`,
    body: `<div id="app">${firstScreen?.html ?? ''}</div>
<script nonce="${nonce}">
${firstScreen?.script ?? ''}
addEventListener('load', async () => {
  await new Promise((go) => (requestAnimationFrame(() => setTimeout(go)), setTimeout(go, ${HIDDEN_WAIT_MS})));
  for (const href of ${JSON.stringify(imported)})
    document.head.append(Object.assign(document.createElement('link'), { rel: 'modulepreload', nonce: '${nonce}', href }));
  const script = document.createElement('script');
  script.type = 'module';
  script.nonce = '${nonce}';
  script.src = ${JSON.stringify(main)};
  script.onerror = () => {
    document.body.textContent = 'Signoff could not load this panel. Nothing is lost: reload the window.';
  };
  document.head.append(script);
});
</script>`,
  });
}
