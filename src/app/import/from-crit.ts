import fs from 'node:fs';
import {
  CritPlacer,
  looseComment,
  standInText,
  type PlacedComment,
} from '../../core/import/crit-comments';
import type { CritComment, CritFile, CritReply } from '../../core/import/crit-file';
import { labelled } from '../../core/import/kind-labels';
import type { Remark, Said } from '../../core/import/remark';
import { isMarkdownPath } from '../../core/markdown/title';
import { isCode } from '../../core/model';
import { colleague } from '../../core/share/names';
import { toLf } from '../../core/text/line-ends';
import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import { onDisk } from '../../workspace/names';
import { changesReviewFor } from '../changes/commented-review';
import { readChange } from '../changes/files';
import { listChanges } from '../changes/listing';
import { critStamp } from '../export/crit';
import type { Imported } from '../export/import';
import { ExportNames } from '../export/names';
import { LiveReview } from '../live-review';
import { openReview, workspaceRoot } from '../open';
import { addRemarks } from './add-remarks';
import { keepStandIn, readableText, standInPath, workspaceFile } from './documents';

type FileEntry = NonNullable<CritFile['files']>[string];

interface Place {
  cwd: string;
  into?: LiveReview;
  mayRunGit: boolean;
}

/** The comments join the review of their files: an open one of changes, or else one of them as documents. */
export async function importCrit(store: Store, crit: CritFile, place: Place): Promise<Imported> {
  const { cwd, into } = place;
  const root = into?.review.root ?? workspaceRoot(store, cwd);
  const entries = entriesOf(crit);
  const known = into ?? (await reviewOfChanges(store, entries, root, place));
  const names = new ExportNames(root, known?.sources.map(({ file }) => file) ?? []);
  const located = entries.map(([name, entry]) => {
    const file = names.fileNamed(name) ?? workspaceFile(root, name);
    const isHere =
      file !== undefined &&
      (names.fileNamed(name) ?? known?.listing?.files.get(file) ?? readableText(file));
    if (isHere) return { name, entry, file, isHere: true };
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
    .filter(
      ({ file, isHere }) => !known || (!known.listing && !isHere && isCode(known.review, file)),
    )
    .map(({ file }) => file);
  const live =
    known && documents.length === 0 ? known : openReview(store, documents, cwd, known?.review.id);

  const reader = new CommentReader(live, Date.parse(crit.updated_at ?? '') || 0);
  const remarks = [
    ...located.flatMap(({ name, entry, file, isHere }) => reader.ofFile(name, file, entry, isHere)),
    ...(crit.review_comments ?? []).map((comment) =>
      reader.remark('', comment, looseComment(comment)),
    ),
  ];
  return { live, comments: addRemarks(live, remarks), answers: 0 };
}

/** The files that have comments. A review needs a subject, even if it has only overall ones. */
function entriesOf({ files }: CritFile): [string, FileEntry][] {
  const all = Object.entries(files ?? {});
  const commented = all.filter(([, { comments }]) => comments?.length);
  return commented.length > 0 ? commented : [all[0] ?? ['crit.md', {}]];
}

async function reviewOfChanges(
  store: Store,
  [first]: [string, FileEntry][],
  root: string,
  { cwd, mayRunGit }: Place,
): Promise<LiveReview | undefined> {
  const file = mayRunGit && first ? workspaceFile(root, first[0]) : undefined;
  const id = file && (await changesReviewFor(store, { file, cwd }));
  if (!id) return undefined;
  const live = LiveReview.load(store, id);
  await listChanges(live);
  return live;
}

const stampOf = ({ id, created_at: at }: Omit<CritReply, 'body'>): string => `${id} ${at}`;

class CommentReader {
  /** By stamp: the thread of each message that an export of this review would hold. */
  private readonly exported = new Map<string, string>();
  private readonly revisions = new Map<string, string>();

  constructor(
    private readonly live: LiveReview,
    private readonly asOf: number,
  ) {
    const { id, threads } = live.review;
    for (const thread of threads.values())
      for (const index of thread.messages.keys())
        this.exported.set(stampOf(critStamp(id, thread, index)), thread.id);
  }

  ofFile(name: string, file: string, entry: FileEntry, isHere: boolean): Remark[] {
    const { live } = this;
    const isMarkdown = isMarkdownPath(file);
    const text = live.source(file)?.saved.text ?? '';
    const isAsReviewed = isHere && isUnchanged(file, text, entry.file_hash);
    const placer = new CritPlacer(text, { isAsReviewed, isMarkdown });
    const hasOldSide = isCode(live.review, file) && live.listing?.files.has(file);
    const before = hasOldSide ? readChange(live, file).before?.text : undefined;
    const old = before && new CritPlacer(before, { isAsReviewed, isMarkdown });
    return (entry.comments ?? []).map((comment) => {
      const isOld = comment.side === 'old';
      const placed: PlacedComment =
        (isOld ? old || undefined : placer)?.place(comment) ?? looseComment(comment);
      const { source, span } = placed;
      const anchor = span && { revision: this.stored(source ?? ''), ...span };
      const side = isOld && anchor ? 'old' : undefined;
      return { ...this.remark(name, comment, placed), file, anchor, side };
    });
  }

  remark(name: string, comment: CritComment, { kind, text, reason }: PlacedComment): Remark {
    const said = (id: string, { author }: CritReply, words: string): Said => ({
      id,
      author: colleague(author, 'crit'),
      text: words,
      images: [],
      asOf: this.asOf,
    });
    const identity = (message: CritReply): string =>
      message.id ? stampOf(message) : JSON.stringify(message);
    const replies = (comment.replies ?? [])
      .filter((reply) => !this.exported.has(stampOf(reply)))
      .map((reply) => said(identity(reply), reply, toLf(reply.body)));
    const thread = this.exported.get(stampOf(comment));
    const isEdited = comment.updated_at !== comment.created_at;
    const own = this.live.review.threads.get(thread ?? '')?.messages[0].text;
    const first = !thread
      ? [said('remark', comment, text), ...(reason ? [said('reason', comment, reason)] : [])]
      : isEdited && (text !== own || reason)
        ? [said('remark', comment, [labelled({ kind, text }), reason].filter(Boolean).join('\n'))]
        : [];
    return {
      id: JSON.stringify(['crit', name, identity(comment)]),
      thread,
      kind,
      messages: [...first, ...replies],
      state: comment.resolved ? 'resolved' : 'open',
      asOf: this.asOf,
      mayBeOwn: true,
    };
  }

  private stored(text: string): string {
    const revision = this.revisions.get(text) ?? this.live.store.blobs.putText(text);
    this.revisions.set(text, revision);
    return revision;
  }
}

/** With no hash there is no sign of a change. Other line ends, or another encoding, are none either. */
function isUnchanged(file: string, text: string, given: FileEntry['file_hash']): boolean {
  const hash = /^sha256:([\da-f]{64})$/.exec(given ?? '')?.[1];
  if (hash === undefined) return true;
  if ([text, text.replaceAll('\n', '\r\n')].some((form) => hashOf(form) === hash)) return true;
  return (
    text !== '' && fs.existsSync(onDisk(file)) && hashOf(fs.readFileSync(onDisk(file))) === hash
  );
}
