import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { standInText } from '../../core/import/crit-comments';
import { hashIn, type CritEntry, type CritFile } from '../../core/import/crit-file';
import { isCode } from '../../core/model';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { changesReviewFor } from '../changes/commented-review';
import { listChanges } from '../changes/listing';
import type { Imported } from '../export/import';
import { ExportNames } from '../export/names';
import { LiveReview } from '../live-review';
import { openReview, workspaceRoot } from '../open';
import { addRemarks, checkThreadCount } from './add-remarks';
import { CommentReader } from './crit-reader';
import { keepStandIn, readableText, standInPath, workspaceFile } from './documents';
import { reviewedVersionOf } from './versions';

interface Place {
  cwd: string;
  into?: LiveReview;
  mayRunGit: boolean;
}

/** The comments join the review of their files: an open one of changes, or else one of them as documents. */
export async function importCrit(store: Store, crit: CritFile, place: Place): Promise<Imported> {
  const { cwd, into } = place;
  if (Object.keys(crit.files ?? {}).length === 0 && !crit.review_comments?.length)
    throw new SignoffError(
      'bad-input',
      "crit's review has no files and no comments. Name another.",
    );
  const root = into?.review.root ?? workspaceRoot(store, cwd);
  const entries = entriesOf(crit);
  checkThreadCount(
    entries.reduce(
      (sum, [, { comments }]) => sum + (comments?.length ?? 0),
      crit.review_comments?.length ?? 0,
    ),
  );
  const known = into ?? (await reviewOfChanges(store, entries, root, place));
  const names = new ExportNames(root, known?.sources.map(({ file }) => file) ?? []);
  const [only, another] = entries.length === 1 && !into?.listing ? (into?.documents ?? []) : [];
  const located = entries.map(([name, entry]) => {
    // Its paths start where crit ran: at the top of the repository, or in any folder of it.
    const named = [name, path.join(canonicalPath(cwd), name)].flatMap(
      (each) => workspaceFile(root, each) ?? [],
    );
    const file =
      names.fileNamed(name) ??
      (another ? undefined : only?.file) ??
      named.find((each) => known?.listing?.files.has(each) || readableText(each)) ??
      reviewedFile(store, root, entry);
    if (file !== undefined) return { name, entry, file, isHere: true };
    const text = standInText(entry.comments ?? []);
    return {
      name,
      entry,
      file: keepStandIn(standInPath(store, `crit ${root}`, name), text),
      isHere: false,
    };
  });
  // In a review of changes a file is code, and does not become a document by being commented on.
  const documents = located
    .filter(({ file }) => !known || (!known.listing && isCode(known.review, file)))
    .map(({ file }) => file);
  const live =
    known && documents.length === 0 ? known : openReview(store, documents, cwd, known?.review.id);

  const reader = new CommentReader(live, Date.parse(crit.updated_at ?? '') || 0);
  const remarks = [
    ...located.flatMap(({ name, entry, file, isHere }) => reader.ofFile(name, file, entry, isHere)),
    ...reader.ofReview(crit.review_comments ?? []),
  ];
  return { live, comments: addRemarks(live, remarks), answers: 0 };
}

/** A document outside the workspace, such as an agent's plan, is known by its hash. */
function reviewedFile(store: Store, root: string, entry: CritEntry): string | undefined {
  const hash = hashIn(entry.file_hash);
  const text = hash && store.blobs.text(hash);
  const file = text && reviewedVersionOf(store, text, { root })?.file;
  return file && readableText(file) ? file : undefined;
}

/** The files that have comments. A review needs a subject, even if it has only overall ones. */
function entriesOf({ files }: CritFile): [string, CritEntry][] {
  const all = Object.entries(files ?? {});
  const commented = all.filter(([, { comments }]) => comments?.length);
  return commented.length > 0 ? commented : [all[0] ?? ['crit.md', {}]];
}

async function reviewOfChanges(
  store: Store,
  entries: [string, CritEntry][],
  root: string,
  { cwd, mayRunGit }: Place,
): Promise<LiveReview | undefined> {
  const file = entries
    .flatMap(([name]) => workspaceFile(root, name) ?? [])
    .find((each) => !store.reviewOfSubject(each));
  const id = mayRunGit && file && (await changesReviewFor(store, { file, cwd }));
  if (!id) return undefined;
  const live = LiveReview.load(store, id);
  await listChanges(live);
  return live;
}
