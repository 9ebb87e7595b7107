import { SignoffError } from '../errors';
import { fromBase64Url, toBase64Url } from './base64';
import { isWholeKey } from './cipher';
import { cutOffError } from './packing';

/** In characters. Past this, chat and mail programs begin to cut a link. */
export const LONGEST_LINK = 32_000;
/** In the portal's page. It says which paste service the portal trusts. */
export const PORTAL_ELEMENT_ID = 'signoff-portal';
export const PASTE_ID = /^[A-Za-z\d]{6,16}$/;

/** A review that a paste service holds. Only Plannotator's older links have no key. */
export interface Paste {
  id: string;
  key?: string;
  service?: string;
}

export type Link = { portal?: string } & ({ packed: string } | { paste: Paste });

/** An http or https address that a path can be put after, or else `undefined`. */
export function baseAddress(text: string): string | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  if (url.username || url.password || url.search || url.hash) return undefined;
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, '');
}

export function inlineLink(portal: string, packed: string): string {
  return `${portal}${/\.html?$/.test(portal) ? '' : '/'}#${packed}`;
}

/** The id is in the fragment too, so that a static host needs no route for it. */
export function pasteLink(portal: string, { id, key, service }: Required<Paste>): string {
  const address = toBase64Url(new TextEncoder().encode(service));
  return inlineLink(portal, `id=${id}&paste=${address}&key=${key}`);
}

/** The link that a text begins with, or that a message has among its words. A page or JSON has none. */
export function linkIn(text: string): string | undefined {
  if (/^\s*<?(https?:\/\/|#[\w=&-]{16})/i.test(text)) return text;
  if (/^\s*([{<]|\[\s*[{\]])/.test(text)) return undefined;
  return /https?:\/\/[^\s#]{1,2000}#[\w=&-]{16,}/i.exec(text)?.[0];
}

/** Reads a link of Signoff's or Plannotator's, also one that a mail program has wrapped. */
export function parseLink(text: string): Link {
  const [paragraph = ''] = text.trim().split(/\n\s*\n/);
  const whole = paragraph.replace(/\s/g, '').replace(/^<|[>).,]{1,3}$/g, '');
  const [, location = '', fragment = ''] = /^([^#?]*)[^#]*#?([^?]*)/.exec(whole) ?? [];
  const [, folder = location, idInPath] = /^(.*)\/p\/(\w+)\/?$/.exec(location) ?? [];
  const portal = baseAddress(folder);
  if (idInPath === undefined && !/^(id|key|paste)=/.test(fragment)) {
    if (fragment) return { portal, packed: fragment };
    throw new SignoffError(
      'bad-input',
      'The link is cut off: it has no review after a "#". Copy the whole link.',
    );
  }
  const fields = new URLSearchParams(fragment);
  const [id, key] = [idInPath ?? fields.get('id') ?? '', fields.get('key') ?? undefined];
  if (!PASTE_ID.test(id) || (key === undefined ? !idInPath : !isWholeKey(key))) throw cutOffError();
  const named = fields.get('paste');
  if (named === null) return { portal, paste: { id, key } };
  const service = baseAddress(new TextDecoder().decode(fromBase64Url(named)));
  if (service === undefined) throw cutOffError();
  return { portal, paste: { id, key, service } };
}
