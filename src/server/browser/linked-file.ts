import { linkOrigin, linkedFile } from '../../app/links';
import { LiveReview } from '../../app/live-review';
import { readTextFile } from '../../workspace/text-file';
import { HttpError, send } from '../http';
import type { Exchange, ServerHost } from './host';

/** A file that a document links to, as plain text whatever it holds. */
export function sendLinkedFile(
  { store, frontEnd }: ServerHost,
  { query, response }: Exchange,
): void {
  const href = query.get('href') ?? '';
  const live = LiveReview.load(store, query.get('review') ?? '');
  const found = linkedFile(linkOrigin(live, query.get('from') ?? '', frontEnd.folders()), href);
  if (!found) throw new HttpError(403, `${href} is not in the workspace or the document's folder.`);
  const { text } = readTextFile(found.file, href);
  response.setHeader('Content-Security-Policy', "sandbox; default-src 'none'");
  response.setHeader('Cache-Control', 'no-store');
  send(response, 200, 'text/plain; charset=utf-8', text);
}
