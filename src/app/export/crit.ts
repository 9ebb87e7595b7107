import fs from 'node:fs';
import { critComment } from '../../core/import/crit-comments';
import type { CritComment, CritFile, CritReply } from '../../core/import/crit-file';
import { labelled, withLooseQuote } from '../../core/import/kind-labels';
import { printableJson } from '../../core/json';
import { authorLabel } from '../../core/labels';
import { isMarkdownPath } from '../../core/markdown/title';
import { currentRound, visibleThreads, type Message, type Thread } from '../../core/model';
import { hashOf } from '../../store/blobs';
import { hasGit, lookUp } from '../../workspace/git';
import { onDisk } from '../../workspace/names';
import { fileView } from '../changes/view';
import type { LiveReview } from '../live-review';
import { senderName } from '../share/sender';
import { ExportNames } from './names';

const timeOf = (at: number): string => new Date(at).toISOString().replace(/\.\d+/, '');

/** The same at each export, so that an import knows a review's own messages again. */
export function critStamp(
  review: string,
  { id, file, messages }: Thread,
  index: number,
): { id: string; created_at: string } {
  const prefix = index > 0 ? 'rp' : file === undefined ? 'r' : 'c';
  return {
    id: `${prefix}_${hashOf(`${review} ${id} ${index}`).slice(0, 6)}`,
    created_at: timeOf(messages[index]?.at ?? 0),
  };
}

export async function asCrit(live: LiveReview, mayRunGit: boolean): Promise<string> {
  const { review, documents, sources } = live;
  const names = new ExportNames(
    review.root,
    documents.map(({ file }) => file),
  );
  const person = await senderName(review.root, mayRunGit);
  const byFile = new Map<string | undefined, CritComment[]>();
  for (const thread of visibleThreads(review)) {
    if (!byFile.has(thread.file)) byFile.set(thread.file, []);
    byFile.get(thread.file)?.push(commentOf(live, thread, person));
  }
  const files = sources.map(({ file, onDisk: isReadable }) => {
    const change = live.listing?.files.get(file);
    const entry = {
      status: change ? fileView(live, change).status : 'modified',
      file_hash: isReadable ? `sha256:${hashOf(fs.readFileSync(onDisk(file)))}` : '',
      comments: byFile.get(file) ?? [],
    };
    return [names.of(file), entry] as const;
  });
  const canAskGit = mayRunGit && hasGit() && fs.existsSync(review.root);
  const file: CritFile = {
    branch: (canAskGit && (await lookUp(review.root, ['branch', '--show-current']))) || '',
    base_ref: review.changes?.base ?? '',
    updated_at: timeOf(review.updatedAt),
    review_round: currentRound(review).round,
    review_comments: byFile.get(undefined),
    files: Object.fromEntries(files),
  };
  return `${printableJson(file)}\n`;
}

function commentOf(live: LiveReview, thread: Thread, person: string): CritComment {
  const { file, messages, resolved } = thread;
  const replyOf = ({ author, text }: Message, index: number): CritReply => ({
    ...critStamp(live.review.id, thread, index),
    body: text,
    author: author.role === 'person' ? person : authorLabel(author),
  });
  const [first, ...replies] = messages.map(replyOf) as [CritReply, ...CritReply[]];
  const onLines = linesOf(live, thread);
  const words = { kind: thread.kind, text: first.body };
  const about = thread.element?.text ?? thread.element?.selector ?? thread.finding?.looseQuote;
  return {
    ...first,
    start_line: 0,
    end_line: 0,
    body: labelled(about === undefined ? words : withLooseQuote(about, words)),
    ...onLines,
    updated_at: first.created_at,
    scope: onLines ? 'line' : file === undefined ? 'review' : 'file',
    resolved: resolved || undefined,
    review_round: thread.anchoredAfter + 1,
    replies: replies.length > 0 ? replies : undefined,
  };
}

function linesOf(live: LiveReview, thread: Thread): Partial<CritComment> | undefined {
  const { kind, file = '', anchor, side, messages } = thread;
  const place = side ? undefined : live.place(thread).place;
  // One that is outdated, or on the old side, stays in the text that it was written on.
  const lines = place ? live.source(file)?.lines : anchor && live.linesOf(file, anchor.revision);
  if (!anchor || !lines) return undefined;
  return {
    ...critComment({ kind, text: messages[0].text }, lines, place ?? anchor, isMarkdownPath(file)),
    side,
    drifted: (!place && !side) || undefined,
  };
}
