import { SignoffError } from '../../core/errors';
import { readCritFile } from '../../core/import/crit-file';
import { plannotatorShareIn } from '../../core/import/plannotator';
import { titleOf } from '../../core/model';
import { linkIn, parseLink } from '../../core/share/link';
import { unpack } from '../../core/share/packing';
import { copyIn, withoutOwnWork } from '../../core/share/shared-copy';
import { jsonObjectsIn } from '../../core/text/reply-body';
import { countOf } from '../../core/text/words';
import { joined } from '../../core/widgets/words';
import type { Store } from '../../store/store';
import { readTextFile } from '../../workspace/text-file';
import { reviewFor } from '../export/export';
import { importCopy, readCopy, type Imported } from '../export/import';
import type { LiveReview } from '../live-review';
import { isStandIn } from './documents';
import { fetchPaste, type Trust } from './fetch-paste';
import { importShared } from './from-colleague';
import { importCrit } from './from-crit';
import { importPlannotator } from './from-plannotator';

export interface ImportRequest extends Trust {
  /** A link, a review file of crit's, or a saved page. */
  text: string;
  /** What an error calls it. */
  name: string;
  cwd: string;
  /** A review's id or a file, for what does not say which review it belongs to. */
  into?: string;
  mayRunGit?: boolean;
}

/** A page holds the app and its images too, and so may be far larger than a document. */
export function readImportFile(file: string): string {
  return readTextFile(file, file, { limit: 'exported page' }).text;
}

export async function importComments(store: Store, request: ImportRequest): Promise<Imported> {
  const { name, cwd, into, mayRunGit = true } = request;
  // A chat puts a fence around JSON.
  const [text = request.text] = /^\s*`{3,}\w*\s+\{/.test(request.text)
    ? jsonObjectsIn(request.text)
    : [];
  const chosen = async (): Promise<LiveReview | undefined> =>
    into === undefined ? undefined : reviewFor(store, { target: into, cwd, mayRunGit });
  const link = linkIn(text);
  if (link === undefined && /^\s*[{[]/.test(text))
    return importCrit(store, readCritFile(text, name), { cwd, into: await chosen(), mayRunGit });

  const payload = link === undefined ? undefined : await readLink(store, link, request);
  const foreign = plannotatorShareIn(payload);
  if (foreign) return importPlannotator(store, foreign, { cwd, into: await chosen(), mayRunGit });
  const copy = payload === undefined ? readCopy(text, name) : copyIn(payload);
  if (!copy) {
    throw new SignoffError(
      'bad-input',
      "The link holds no review of Signoff's or Plannotator's. Ask for it again.",
    );
  }
  if (into !== undefined)
    throw new SignoffError(
      'usage',
      'A link or page of Signoff names its own review. Leave out --into.',
    );
  return copy.sharedBy === undefined
    ? importCopy(store, copy, cwd)
    : importShared(store, withoutOwnWork(copy), { cwd, mayRunGit });
}

async function readLink(store: Store, text: string, trust: Trust): Promise<unknown> {
  const link = parseLink(text);
  return unpack('paste' in link ? await fetchPaste(store, link, trust) : link.packed);
}

/** What an import did, in words. */
export function importedSentence({ live, comments, answers }: Imported): string {
  const { review, store } = live;
  const news = joined(
    ' and ',
    comments > 0 && countOf(comments, 'new comment or reply', 'new comments and replies'),
    answers > 0 && countOf(answers, 'new answer'),
  );
  const title = `“${titleOf(review)}”`;
  const isCopy = review.documents.some(({ file }) => isStandIn(store, file));
  const where = isCopy ? ' The workspace lacks its document, so that is a copy in the store.' : '';
  return news ? `Imported ${news} to ${title}.${where}` : `Nothing in it is new to ${title}.`;
}
