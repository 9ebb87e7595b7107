import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import * as vscode from 'vscode';
import type { Snapshot } from '../../core/protocol';

let assets: { script: string; style: string } | undefined;

export function assetFolder(extensionUri: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
}

/**
 * The script, the styles and the review are all in the page: each file that a webview fetches is a
 * round trip through VS Code, and the first screen should need none.
 */
export function pageHtml(
  webview: vscode.Webview,
  extensionUri: vscode.Uri,
  snapshot: Snapshot,
): string {
  const folder = assetFolder(extensionUri);
  const read = (name: string): string =>
    fs.readFileSync(vscode.Uri.joinPath(folder, name).fsPath, 'utf8');
  assets ??= { script: read('main.js'), style: read('main.css') };
  const nonce = randomUUID();
  // Mermaid measures its diagrams with inline styles. No style ever comes from a document.
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  const start = { snapshot, assets: `${webview.asWebviewUri(folder).toString()}/` };
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Signoff</title>
<style>${assets.style}</style>
</head>
<body>
<div id="app"></div>
<script id="start" type="application/json">${JSON.stringify(start).replaceAll('<', '\\u003c')}</script>
<script nonce="${nonce}">${assets.script}</script>
</body>
</html>`;
}
