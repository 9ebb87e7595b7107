import { listPublished, unpublish, type Published } from '../../app/share/published';
import { SignoffError } from '../../core/errors';
import { linkIn, parseLink } from '../../core/share/link';
import { countOf, oneLine } from '../../core/text/words';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { printJson, printText } from '../command';

/** Without its secret. */
function shown({ id, review, title, service, expires }: Published): Record<string, string | null> {
  const until = expires === undefined ? null : new Date(expires).toISOString();
  return { paste: id, review, expires: until, service, title: oneLine(title) };
}

export function listUploads(store: Store, asJson: boolean): void {
  const rows = listPublished(store).map(shown);
  if (asJson) printJson(rows);
  else if (rows.length === 0) printText('Nothing of yours is on a paste service.');
  else printText(rows.map((row) => Object.values(row).join('  ')).join('\n'));
}

/** `target` is a link, a paste's id, or a review's id or file, which stand for all of its uploads. */
export async function unpublishNamed(store: Store, target: string, asJson: boolean): Promise<void> {
  const given = linkIn(target);
  const link = given === undefined ? undefined : parseLink(given);
  if (link && !('paste' in link)) {
    throw new SignoffError(
      'conflict',
      'This link holds the review itself, so nothing is stored that could be taken down. Delete the message that it is in.',
    );
  }
  const names = link ? [link.paste.id] : [target, store.reviewOfSubject(canonicalPath(target))];
  const named = listPublished(store).filter(
    ({ id, review }) => names.includes(id) || names.includes(review),
  );
  if (named.length === 0) {
    throw new SignoffError(
      'not-found',
      'That was not uploaded from this store, or is gone already. Run `signoff share --list` for what is still there.',
    );
  }
  for (const published of named) await unpublish(store, published);
  if (asJson) printJson({ unpublished: named.map(({ id }) => id) });
  else printText(`Unpublished ${countOf(named.length, 'link')}.`);
}
