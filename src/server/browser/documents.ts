import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import type { ServerResponse } from 'node:http';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { escapeHtml } from '../../core/export/html';
import { htmlDocument } from '../../core/html-document';
import { appPolicy } from '../../core/pages/policy';
import { send } from '../http';
import type { Exchange } from './host';

/* Every address in these is relative, as a proxy may serve them under a path of its own. */

export type PageName = 'inbox' | 'review' | 'agents';

const TYPES = new Map([
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
]);
const ASSET_NAME = /^([\w-]+\/)*[\w-][\w.-]*$/;

export function pageNamed(query: URLSearchParams): PageName {
  if (query.has('review')) return 'review';
  return query.get('page') === 'agents' ? 'agents' : 'inbox';
}

function sendHtml(
  response: ServerResponse,
  status: number,
  { policy, head, body }: { policy: string; head: string; body: string },
): void {
  response.setHeader('Content-Security-Policy', policy);
  response.setHeader('Cache-Control', 'no-store');
  const html = htmlDocument({
    className: 'in-browser',
    head: `<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
${head}`,
    body,
  });
  send(response, status, 'text/html; charset=utf-8', html);
}

export function sendPage(response: ServerResponse, assets: string, page: PageName): void {
  const read = (name: string): string => fs.readFileSync(path.join(assets, name), 'utf8');
  const own = page === 'review' ? 'main' : `hosted/${page}`;
  const imported =
    page === 'review' ? (JSON.parse(read('first-scripts.json')) as string[]).slice(1) : [];
  const nonce = randomUUID();
  const styles = ['theme', own, 'hosted/browser'].map((name) => read(`${name}.css`));
  sendHtml(response, 200, {
    policy: `${appPolicy(`'nonce-${nonce}'`)}; connect-src 'self'`,
    head: [
      `<style>${styles.join('')}</style>`,
      ...imported.map(
        (name) => `<link rel="modulepreload" nonce="${nonce}" href="assets/${name}">`,
      ),
      ...['hosted/browser', own].map(
        (name) => `<script type="module" nonce="${nonce}" src="assets/${name}.js"></script>`,
      ),
    ].join('\n'),
    body: `<div id="bar" data-page="${page}"></div>
<div id="app"><noscript>Signoff needs JavaScript. Allow it for this address.</noscript></div>`,
  });
}

/** For a person who opened an address, and would not know what to do with JSON. */
export function sendRefusal(response: ServerResponse, status: number, message: string): void {
  const words = escapeHtml(message).replace(/`([^`]*)`/g, '<code>$1</code>');
  sendHtml(response, status, {
    policy: "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
    head: '<style>main{max-width:34em;margin:20vh auto 0;padding:0 16px;font:15px/1.5 system-ui,sans-serif}h1{font-size:18px}</style>',
    body: `<main><h1>Signoff</h1><p>${words}</p></main>`,
  });
}

/** Only the built app's scripts and styles. */
export function sendAsset({ request, response }: Exchange, assets: string, name: string): void {
  const [type, file] = [TYPES.get(path.extname(name)), path.join(assets, name)];
  const stat = ASSET_NAME.test(name) && fs.statSync(file, { throwIfNoEntry: false });
  if (!type || !stat || !stat.isFile())
    throw new SignoffError('not-found', 'Signoff has no such file. Reload the page.');
  const tag = `"${stat.size}-${stat.mtimeMs}"`;
  response.setHeader('ETag', tag);
  response.setHeader('Cache-Control', 'private, no-cache');
  if (request.headers['if-none-match'] === tag) response.writeHead(304).end();
  else send(response, 200, type, fs.readFileSync(file));
}
