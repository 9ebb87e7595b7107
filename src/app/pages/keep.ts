import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { pageKey } from '../../core/pages/answers';
import { itemId } from '../../core/pages/item-id';
import { keeperOf } from '../../core/pages/paths';
import type { Store } from '../../store/store';
import { displayPath } from '../../workspace/paths';
import { moveIfFree } from '../../workspace/write-files';
import { moveDocument } from '../renames';

export interface Kept {
  from: string;
  to: string;
  /** Where the earlier keeper went, if there was one. */
  archived?: string;
}

/** Under the day on which it was last written, by the local calendar. */
function archive(keeper: string): string {
  const { mtime } = fs.statSync(keeper);
  const day = new Date(mtime.getTime() - mtime.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 10);
  const { dir, name, ext } = path.parse(keeper);
  for (let count = 1; ; count++) {
    const archived = path.join(dir, `${name}-${day}${count > 1 ? `-${count}` : ''}${ext}`);
    if (moveIfFree(keeper, archived)) return archived;
  }
}

/** Promotes `name-temp.html` to `name.html`. With `tellsAgent`, the next packet says so. */
export function keepPage(
  store: Store,
  from: string,
  { tellsAgent }: { tellsAgent: boolean },
): Kept {
  const to = keeperOf(from);
  if (to === undefined)
    throw new SignoffError(
      'bad-input',
      `${path.basename(from)} is not a draft. Only a page named like name-temp.html can be kept.`,
    );
  if (!fs.statSync(from, { throwIfNoEntry: false })?.isFile())
    throw new SignoffError('not-found', `There is no file ${from}. It may have been kept already.`);
  const archived = fs.existsSync(to) ? archive(to) : undefined;
  if (archived !== undefined) moveDocument(store, to, archived);
  if (!moveIfFree(from, to))
    throw new SignoffError('conflict', `${to} was written just now. Look at it, and try again.`);
  moveDocument(store, from, to, ({ review: { root } }) => {
    const entry = {
      was: displayPath(root, from),
      text: displayPath(root, to),
      about: archived && displayPath(root, archived),
    };
    return tellsAgent
      ? [
          {
            type: 'answer-changed',
            key: pageKey(to),
            file: to,
            entries: [[itemId('kept', ''), entry]],
          },
        ]
      : [];
  });
  return { from, to, archived };
}
