import type { Copy } from '../../core/export/copy';
import { eventsOf, messageEntries } from '../../core/export/log';
import { OfflineReview, textsIn } from '../../core/export/offline-review';
import type { Remark, Said } from '../../core/import/remark';
import type { Anchor, Author, Message, Thread } from '../../core/model';
import { authorName, colleague } from '../../core/share/names';
import { toLf } from '../../core/text/line-ends';
import type { ThreadView } from '../../core/view';
import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import { listChanges } from '../changes/listing';
import { storeImages } from '../export/images';
import type { Imported } from '../export/import';
import { targetOf, type Target } from '../export/target';
import { addRemarks } from './add-remarks';
import { answerRemarks } from './colleague-answers';

/** Adds the threads of a shared copy under their authors' names. All of its work must be signed. */
export async function importShared(
  store: Store,
  copy: Copy,
  { cwd, mayRunGit }: { cwd: string; mayRunGit: boolean },
): Promise<Imported> {
  const target = targetOf(store, copy, cwd);
  const { live } = target;
  if (mayRunGit && copy.view.changes) await listChanges(live);
  return {
    live,
    comments: addRemarks(live, new ThreadReader(copy, target).remarks()),
    answers: addRemarks(live, answerRemarks(copy, target)),
  };
}

class ThreadReader {
  private readonly shared: Map<string, ThreadView>;
  private readonly written: ReturnType<typeof messageEntries>;
  /** By thread: when the log last did anything to it. */
  private readonly touched = new Map<string, number>();
  /** Only those texts that are what their revision says. */
  private readonly texts: Map<string, string>;

  constructor(
    private readonly copy: Copy,
    private readonly target: Target,
  ) {
    this.shared = new Map(copy.view.threads.map((thread) => [thread.id, thread]));
    this.written = messageEntries(copy.work.log);
    for (const entry of copy.work.log)
      for (const event of eventsOf(entry))
        if ('thread' in event) this.touched.set(event.thread, entry.at);
    this.texts = new Map(
      [...textsIn(copy)].filter(([revision, text]) => hashOf(text) === revision),
    );
  }

  remarks(): Remark[] {
    return [...new OfflineReview(this.copy).fold().threads.values()].flatMap((thread) => {
      const shared = this.shared.get(thread.id);
      return shared ? this.sharedRemark(thread, shared) : this.newRemark(thread);
    });
  }

  private newRemark(thread: Thread): Remark {
    return {
      ...this.placeOf(thread, thread.anchor, thread.side),
      id: `${this.copy.id} ${thread.id}`,
      messages: this.writtenIn(thread, 0),
      state: thread.deleted ? 'deleted' : thread.resolved ? 'resolved' : 'open',
      asOf: this.touched.get(thread.id),
    };
  }

  /** Whatever else the log did to a thread that was shared, only its replies count. */
  private sharedRemark(thread: Thread, shared: ThreadView): Remark[] {
    const { review } = this.target.live;
    const replies = this.writtenIn(thread, shared.messages.length);
    const remark = { id: `${this.copy.view.id} ${thread.id}`, kind: shared.kind };
    if (this.copy.review === review.id && review.threads.has(thread.id))
      return [{ ...remark, thread: thread.id, messages: replies, state: 'open' }];
    const messages = [...shared.messages.map((each, at) => this.said(`${at}`, each)), ...replies];
    const isWithheld = ['undecided', 'rejected'].includes(shared.finding?.ruling ?? '');
    if (isWithheld && messages.length === 1) return [];
    const place = this.placeOf(shared, this.anchorOf(shared), shared.code?.side);
    const state = shared.resolved && replies.length === 0 ? 'resolved' : 'open';
    return [{ ...remark, ...place, messages, state, mayBeOwn: true }];
  }

  private writtenIn({ id, messages }: Thread, from: number): Said[] {
    const entries = this.written.get(id) ?? [];
    return messages.slice(from).map((message, index) => ({
      ...this.said(entries[index]?.id ?? `${from + index}`, message),
      asOf: entries[index]?.editedAt ?? message.at,
    }));
  }

  private said(id: string, { author, text, images }: Message): Said {
    const stored = storeImages(this.target.live.store, this.copy, images);
    return { id, author: outsider(author), text: toLf(text), images: stored };
  }

  private anchorOf({ file, place, quote, code }: ThreadView): Anchor | undefined {
    const revision =
      code?.revision ?? this.copy.view.documents.find((each) => each.file === file)?.revision;
    if (place && this.texts.has(revision ?? ''))
      return { revision: revision ?? '', start: place.start, end: place.end };
    if (!quote) return undefined;
    // All that is left of an outdated thread's text is its quote.
    const own = this.target.live.store.blobs.putText(quote);
    this.texts.set(own, quote);
    return { revision: own, start: 0, end: quote.length };
  }

  private placeOf(
    { kind, file, element }: Pick<Thread, 'kind' | 'file' | 'element'>,
    anchor: Anchor | undefined,
    side: Thread['side'],
  ): Pick<Remark, 'kind' | 'file' | 'anchor' | 'side' | 'element'> {
    const { start = -1, end = -1, revision = '' } = anchor ?? {};
    const isSpan = Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end;
    const fits = isSpan && end <= (this.texts.get(revision)?.length ?? -1);
    return {
      kind,
      file: file === undefined ? undefined : this.target.fileOf(file),
      ...(fits && { anchor, side }),
      element,
    };
  }
}

/** In a packet the person is "I" and the agent is "you". Nobody in a link is either. */
function outsider({ role, name }: Author): Author {
  const isProgram = role === 'agent' || role === 'tool';
  return isProgram ? { role: 'tool', name: authorName(name, `Their ${role}`) } : colleague(name);
}
