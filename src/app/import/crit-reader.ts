import fs from 'node:fs';
import { CritPlacer, looseComment, type PlacedComment } from '../../core/import/crit-comments';
import {
  hashIn,
  type CritComment,
  type CritEntry,
  type CritReply,
} from '../../core/import/crit-file';
import { labelled } from '../../core/import/kind-labels';
import type { Remark, Said } from '../../core/import/remark';
import { isMarkdownPath } from '../../core/markdown/title';
import { isCode } from '../../core/model';
import { colleague } from '../../core/share/names';
import { toLf } from '../../core/text/line-ends';
import { hashOf } from '../../store/blobs';
import { onDisk } from '../../workspace/names';
import { readChange } from '../changes/files';
import { critStamp } from '../export/crit';
import type { LiveReview } from '../live-review';

const stampOf = ({ id, created_at: at }: Omit<CritReply, 'body'>): string => `${id} ${at}`;

/**
 * Names each message by what stays the same from round to round, which its id does not. Where that
 * does not tell it from another, its words count too, and an edit then comes as a new message.
 */
function identities(messages: readonly CritComment[]): Map<CritComment, string> {
  const keyOf = ({ author, created_at: at, anchor, quote, side }: CritComment): string =>
    JSON.stringify([author, at, anchor, quote, side]);
  const counts = new Map<string, number>();
  for (const key of messages.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const withWords = (message: CritComment): string =>
    JSON.stringify([keyOf(message), message.body, message.start_line]);
  return new Map(
    messages.map((message) => [
      message,
      message.created_at && counts.get(keyOf(message)) === 1 ? keyOf(message) : withWords(message),
    ]),
  );
}

/** Turns crit's comments into remarks on the files of one review. */
export class CommentReader {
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

  ofFile(name: string, file: string, entry: CritEntry, isHere: boolean): Remark[] {
    const { live } = this;
    const isMarkdown = isMarkdownPath(file);
    const text = live.source(file)?.saved.text ?? '';
    const isAsReviewed = isHere && isUnchanged(file, text, entry.file_hash);
    const placer = new CritPlacer(text, { isAsReviewed, isMarkdown });
    const hasOldSide = isCode(live.review, file) && live.listing?.files.has(file);
    const before = hasOldSide ? readChange(live, file).before?.text : undefined;
    const old = before && new CritPlacer(before, { isAsReviewed, isMarkdown });
    return [...identities(entry.comments ?? [])].map(([comment, id]) => {
      const isOld = comment.side === 'old';
      const placed: PlacedComment =
        (isOld ? old || undefined : placer)?.place(comment) ?? looseComment(comment);
      const { source, span } = placed;
      const anchor = span && { revision: this.stored(source ?? ''), ...span };
      const side = isOld && anchor ? 'old' : undefined;
      return { ...this.remark([name, id], comment, placed), file, anchor, side };
    });
  }

  ofReview(comments: readonly CritComment[]): Remark[] {
    return [...identities(comments)].map(([comment, id]) =>
      this.remark(['', id], comment, looseComment(comment)),
    );
  }

  private remark(
    key: string[],
    comment: CritComment,
    { kind, text, reason }: PlacedComment,
  ): Remark {
    const said = (id: string, { author }: CritReply, words: string): Said => ({
      id,
      author: colleague(author, 'crit'),
      text: words,
      images: [],
      asOf: this.asOf,
    });
    const replies = [...identities(comment.replies ?? [])]
      .filter(([reply]) => !this.exported.has(stampOf(reply)))
      .map(([reply, id]) => said(id, reply, toLf(reply.body)));
    const thread = this.exported.get(stampOf(comment));
    const isEdited = comment.updated_at !== comment.created_at;
    const own = this.live.review.threads.get(thread ?? '')?.messages[0].text;
    const first = !thread
      ? [said('remark', comment, text), ...(reason ? [said('reason', comment, reason)] : [])]
      : isEdited && (text !== own || reason)
        ? [said('remark', comment, [labelled({ kind, text }), reason].filter(Boolean).join('\n'))]
        : [];
    return {
      id: JSON.stringify(['crit', ...key]),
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
function isUnchanged(file: string, text: string, given: CritEntry['file_hash']): boolean {
  const hash = hashIn(given);
  if (hash === undefined) return true;
  if ([text, text.replaceAll('\n', '\r\n')].some((form) => hashOf(form) === hash)) return true;
  return (
    text !== '' && fs.existsSync(onDisk(file)) && hashOf(fs.readFileSync(onDisk(file))) === hash
  );
}
