import { once } from 'node:events';
import { deflateRawSync, inflateRawSync } from 'node:zlib';

/* Made with zlib, and so apart from the code that is tested. */
export const packed = (payload) => deflateRawSync(JSON.stringify(payload)).toString('base64url');
export const payloadOf = (link) =>
  JSON.parse(inflateRawSync(Buffer.from(link.split('#')[1], 'base64url')).toString());

/** Starts `signoff paste-service` for as long as the sandbox lasts, and gives its address. */
export async function startPasteService(sandbox, args = []) {
  const { child } = sandbox.start(['paste-service', '--port', '0', ...args]);
  const [line] = await once(child.stdout, 'data');
  return line.trim();
}

/** `link` as it comes back from the portal, with each of `events` made by `by`. */
export function returned(link, by, events) {
  const payload = payloadOf(link);
  const { log } = payload.signoff.work;
  for (const event of events) {
    const content = 'text' in event && { author: { role: 'person' }, images: [] };
    log.push({
      id: `${by} ${log.length}`,
      at: log.length + 1,
      by,
      event: { ...content, ...event },
    });
  }
  return `${link.split('#')[0]}#${packed(payload)}`;
}
