import { isSameEntry, type AnswerEntry } from '../../core/answers';
import { CHECKLIST_KEY } from '../../core/checklist/keys';
import { eventForDraft, hasContent } from '../../core/drafts';
import { SignoffError } from '../../core/errors';
import { anchorSchema, JOURNAL_VERSION, parseEntry, type ReviewEvent } from '../../core/events';
import { COPY_ELEMENT_ID, copySchema, type Copy } from '../../core/export/copy';
import { textsIn } from '../../core/export/offline-review';
import { applyEntry } from '../../core/fold';
import { PERSON, type Review } from '../../core/model';
import type { ThreadView } from '../../core/view';
import { hashOf } from '../../store/blobs';
import type { Store } from '../../store/store';
import { checkRoomFor } from '../comments';
import type { LiveReview } from '../live-review';
import { storeImages } from './images';
import { withFileInKey } from './names';
import { targetOf } from './target';

export interface Imported {
  live: LiveReview;
  /** How many of each were new. */
  comments: number;
  answers: number;
}

/** `name` is what an error calls the page. */
export function readCopy(html: string, name: string): Copy {
  const refuse = (reason: string): never => {
    throw new SignoffError('bad-input', `${name} ${reason}`);
  };
  const opening = new RegExp(`<script[^<>]{0,100} id="?${COPY_ELEMENT_ID}"?[^<>]{0,100}>`).exec(
    html,
  );
  if (!opening)
    return refuse(
      'holds no review. Name a file with a share link, a review file of crit\'s, or what "Save a copy" gives in an exported page.',
    );
  const start = opening.index + opening[0].length;
  let data: unknown;
  try {
    data = JSON.parse(html.slice(start, html.indexOf('<', start)));
  } catch {
    refuse('is cut off or damaged. Save another copy from the page.');
  }
  const version: unknown = (data as { v?: unknown } | null)?.v;
  if (typeof version === 'number' && version > 1)
    refuse('was exported by a newer Signoff. Update this one.');
  return copySchema.safeParse(data).data ?? refuse('is damaged. Save another copy from the page.');
}

/** Adds what was done in an exported page to its review. Doing so twice adds nothing twice. */
export function importCopy(store: Store, copy: Copy, cwd: string): Imported {
  const { live, fileOf } = targetOf(store, copy, cwd);
  const counts = { comments: 0, answers: 0 };
  live.journal.append((stored) => {
    const importer = new Importer(live, copy, structuredClone(stored), fileOf);
    const events = importer.events();
    checkRoomFor(stored, events.filter(({ type }) => type === 'thread-added').length);
    counts.comments = events.filter((event) => 'text' in event).length;
    // A widget or a page has one answer, and a checklist one for each check.
    counts.answers = new Set(
      events.flatMap((event) =>
        event.type === 'answer-changed'
          ? event.entries.map(([id]) =>
              event.key === CHECKLIST_KEY ? `${event.key} ${id}` : event.key,
            )
          : [],
      ),
    ).size;
    return events;
  });
  return { live, ...counts };
}

/** Turns a page's events into the review's. A page can comment and answer, and do nothing else. */
class Importer {
  private readonly taken: [string, string][] = [];
  private readonly texts: Map<string, string>;
  private readonly exported: Map<string, ThreadView>;

  constructor(
    private readonly live: LiveReview,
    private readonly copy: Copy,
    /** A scratch copy, which each event is applied to in turn. */
    private readonly review: Review,
    private readonly fileOf: (name: string) => string,
  ) {
    this.texts = textsIn(copy);
    this.exported = new Map(copy.view.threads.map((thread) => [thread.id, thread]));
  }

  events(): ReviewEvent[] {
    const { log, drafts } = this.copy.work;
    const logged = log.flatMap(({ id, event }) =>
      parseEntry({ v: JOURNAL_VERSION, at: 0, events: [event] }).events.map((parsed) => ({
        id,
        event: parsed,
      })),
    );
    const halfTyped = drafts.filter(hasContent).map((draft) => ({
      id: `${draft.id} ${hashOf(draft.text)}`,
      event: eventForDraft(draft, () => draft.id),
    }));
    const events = [...logged, ...halfTyped].flatMap(({ id, event }) => {
      if (this.review.imported.has(this.scoped(id))) return [];
      this.note(id, '');
      const own = this.translated(event);
      applyEntry(this.review, { at: 0, events: own });
      return own;
    });
    return this.taken.length > 0 ? [...events, { type: 'copy-imported', taken: this.taken }] : [];
  }

  private scoped(id: string): string {
    return `${this.copy.id} ${id}`;
  }

  private note(id: string, thread: string): void {
    this.taken.push([this.scoped(id), thread]);
    this.review.imported.set(this.scoped(id), thread);
  }

  private translated(event: ReviewEvent): ReviewEvent[] {
    switch (event.type) {
      case 'thread-added':
        return this.added(event);
      case 'thread-replied':
      case 'message-edited':
        return this.said(event);
      case 'finding-ruled':
      case 'thread-resolved':
      case 'thread-resent':
      case 'thread-deleted': {
        const thread = this.threadOf(event.thread);
        const isOwn = !this.exported.has(event.thread);
        if (thread === undefined) return [];
        // Words that were not written in the page are not the page's to delete.
        return event.type === 'thread-deleted' && !isOwn
          ? [{ type: 'thread-resolved', thread, resolved: event.deleted }]
          : [{ ...event, thread }];
      }
      case 'thread-reattached': {
        const thread = this.threadOf(event.thread);
        return thread !== undefined && (!event.anchor || this.texts.has(event.anchor.revision))
          ? [{ ...event, thread, file: event.file && this.fileOf(event.file) }]
          : [];
      }
      case 'answer-changed':
        return [this.answered(event)];
      default:
        return [];
    }
  }

  private threadOf(id: string): string | undefined {
    const isSameReview = this.copy.review === this.review.id && this.exported.has(id);
    const own =
      this.review.imported.get(this.scoped(`thread ${id}`)) ?? (isSameReview ? id : undefined);
    return own !== undefined && this.review.threads.has(own) ? own : undefined;
  }

  private added(event: Extract<ReviewEvent, { type: 'thread-added' }>): ReviewEvent[] {
    const { kind, file, anchor, side, element, text, images, draft = event.thread } = event;
    // It came in half typed with an earlier copy.
    const begun = this.review.imported.get(this.scoped(`thread ${draft}`));
    const thread = begun ?? this.live.store.threadIds.claim(this.review.id, 1).join();
    for (const id of new Set([event.thread, draft])) this.note(`thread ${id}`, thread);
    if (begun)
      return [{ type: 'message-edited', thread, message: 0, text, images: this.images(images) }];
    const fits =
      anchor &&
      anchorSchema.safeParse(anchor).success &&
      anchor.start <= anchor.end &&
      anchor.end <= (this.texts.get(anchor.revision)?.length ?? -1);
    return [
      {
        type: 'thread-added',
        thread,
        kind,
        author: PERSON,
        file: file && this.fileOf(file),
        anchor: fits ? anchor : undefined,
        side,
        element,
        text,
        images: this.images(images),
      },
    ];
  }

  private said(
    event: Extract<ReviewEvent, { type: 'thread-replied' | 'message-edited' }>,
  ): ReviewEvent[] {
    const thread = this.threadOf(event.thread);
    const content = { text: event.text, images: this.images(event.images) };
    const exported = this.exported.get(event.thread);
    if (thread === undefined) {
      // This store has never seen the thread, so the words start one where that one was.
      const { kind = 'comment', file, place, element, code } = exported ?? {};
      const revision =
        code?.revision ??
        this.copy.view.documents.find((document) => document.file === file)?.revision;
      const anchor =
        place && revision !== undefined
          ? { revision, start: place.start, end: place.end }
          : undefined;
      return this.added({
        ...event,
        type: 'thread-added',
        kind: event.type === 'message-edited' ? kind : 'comment',
        author: PERSON,
        file,
        anchor,
        side: code?.side,
        element,
      });
    }
    const restored: ReviewEvent[] = this.review.threads.get(thread)?.deleted
      ? [{ type: 'thread-deleted', thread, deleted: false }]
      : [];
    // An edit of words that are not the page's own comes as a reply, so that both versions stay.
    const isOwnEdit = event.type === 'message-edited' && !exported && event.message === 0;
    return [
      ...restored,
      isOwnEdit
        ? { type: 'message-edited', thread, message: 0, ...content }
        : { type: 'thread-replied', thread, author: PERSON, ...content },
    ];
  }

  private answered(event: Extract<ReviewEvent, { type: 'answer-changed' }>): ReviewEvent {
    const key = withFileInKey(event.key, this.fileOf);
    const entries = event.entries.map(([id, given]): [string, AnswerEntry | null] => {
      const entry = given && { ...given, images: given.images && this.images(given.images) };
      const [slot, present] = [
        `answer ${event.key} ${id}`,
        this.review.answers.get(key)?.entries.get(id),
      ];
      const exported = this.copy.view.answers
        .find((answer) => answer.key === event.key)
        ?.entries.find(([item]) => item === id)?.[1];
      // What was written here since the export is not the page's to overwrite.
      const isOursAlone =
        !this.review.imported.has(this.scoped(slot)) && !isSameEntry(present, exported);
      if (!this.review.imported.has(this.scoped(slot))) {
        const words = isOursAlone
          ? [
              present?.text !== exported?.text && present?.text,
              present?.note !== exported?.note && present?.note,
            ]
          : [];
        this.note(slot, words.filter(Boolean).join('\n'));
      }
      const kept = this.review.imported.get(this.scoped(slot));
      return [
        id,
        kept
          ? {
              ...entry,
              note: [entry?.note, `Before the import: ${kept}`].filter(Boolean).join('\n'),
            }
          : entry,
      ];
    });
    // A checklist that was made anew here is the page's, though its stored text may differ.
    const isRemade = event.file === undefined && this.copy.review !== this.review.id;
    return {
      ...event,
      key,
      entries,
      file: event.file && this.fileOf(event.file),
      revision: isRemade ? undefined : event.revision,
    };
  }

  private images(names: string[]): string[] {
    return storeImages(this.live.store, this.copy, names);
  }
}
