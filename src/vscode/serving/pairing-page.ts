import { escapeHtml } from '../../core/export/html';
import { htmlDocument } from '../../core/html-document';
import { isLocalAddress } from '../../core/loopback';
import { pairingAddress, PLAIN_HTTP_WARNING } from '../../server/browser/addresses';
import { ANNOTATIONS_PATH } from '../../server/browser/annotation-api';
import { qrAsSvg } from '../../server/browser/qr';
import type { ReviewServer } from '../../server/browser/review-server';

export const PAGE_COMMANDS = {
  copy: 'signoff.serving.copyAddress',
  copyToolToken: 'signoff.serving.copyToolToken',
  stop: 'signoff.stopServing',
  revoke: 'signoff.revokePairing',
};

const STYLE = `
body { max-width: 34em; margin: 0 auto; padding: 24px 20px; line-height: 1.5 }
h1 { margin: 0; font-size: 1.5em }
h2 { margin: 28px 0 0; font-size: 1em }
p { margin: 8px 0 }
code { overflow-wrap: anywhere }
a { margin-right: 12px; text-decoration: none; white-space: nowrap }
svg { display: block; width: 232px; max-width: 100%; height: auto; margin: 16px 0; border-radius: 6px }
.warning { padding: 8px 12px; border-left: 3px solid var(--vscode-editorWarning-foreground); background: var(--vscode-textBlockQuote-background) }`;

const link = (command: keyof typeof PAGE_COMMANDS, label: string): string =>
  `<a href="command:${PAGE_COMMANDS[command]}">${label}</a>`;

/** Shows how to pair a phone or a browser. It needs no script. */
export function pairingPage({ addresses, pairing, isPlainHttp }: ReviewServer): string {
  const url = pairingAddress(addresses.remote, pairing.token());
  const lead = isLocalAddress(url)
    ? '<h1>Review in a browser</h1><p>Only this computer can reach this address.</p>'
    : `<h1>Review on my phone</h1><p>Scan this with its camera. Whoever has the code can give verdicts and prompt your agents.</p>
<div role="img" aria-label="QR code of the address">${qrAsSvg(url)}</div>`;
  return htmlDocument({
    policy: "default-src 'none'; style-src 'unsafe-inline'",
    head: `<style>${STYLE}</style>`,
    body: `<main>
${lead}
<p><code>${escapeHtml(addresses.remote)}</code></p>
<p><a href="${escapeHtml(url)}">Open in a browser</a> ${link('copy', 'Copy the address with its token')}</p>
${isPlainHttp ? `<p class="warning">${PLAIN_HTTP_WARNING}</p>` : ''}
<h2>When you are done</h2>
<p>Signoff serves until this window closes or reloads. A paired browser stays paired until you revoke that.</p>
<p>${link('stop', 'Stop serving')} ${link('revoke', 'Revoke pairing')}</p>
<h2>For tools</h2>
<p>A linter or a script can add threads at <code>${escapeHtml(addresses.local + ANNOTATIONS_PATH.slice(1))}</code>, with a token that gives no verdict.</p>
<p>${link('copyToolToken', 'Copy the token for tools')}</p>
</main>`,
  });
}
