import type { ReviewEvent } from '../events';
import { applyEntry } from '../fold';
import type { Author, Message, Review, Thread } from '../model';
import type { Remark, Said } from './remark';

export interface MergeContext {
  /** Equal for two threads that are on the same text now. */
  placeOf(thread: Pick<Thread, 'file' | 'anchor' | 'side' | 'element'>): string;
  newThreadId(): string;
  /** A short form of a key, as the journal keeps each one. */
  digest(key: string): string;
}

/**
 * The events that add to a review what it lacks of `remarks`. Nothing that the person wrote is
 * changed, resolved or deleted. `review` is a scratch copy, which the events are applied to.
 */
export function mergeRemarks(
  review: Review,
  remarks: readonly Remark[],
  context: MergeContext,
): ReviewEvent[] {
  const merger = new Merger(review, context);
  for (const remark of remarks) merger.take(remark);
  return merger.events;
}

class Merger {
  private readonly made: ReviewEvent[] = [];
  private readonly taken: [string, string][] = [];
  /** Threads by what they say and where. The same words can arrive under several ids. */
  private readonly alike = new Map<string, Thread[]>();

  constructor(
    private readonly review: Review,
    private readonly context: MergeContext,
  ) {
    for (const thread of review.threads.values()) this.index(thread);
  }

  get events(): ReviewEvent[] {
    const { made, taken } = this;
    return taken.length > 0 ? [...made, { type: 'copy-imported', taken }] : made;
  }

  take(remark: Remark): void {
    const thread = this.known(remark) ?? this.begin(remark);
    if (!thread) return;
    const unmatched = new Set(thread.messages);
    for (const said of remark.messages) this.takeMessage(thread, remark, said, unmatched);
    if (remark.thread === undefined) this.takeState(thread, remark);
  }

  private known(remark: Remark): Thread | undefined {
    const id = remark.thread ?? this.recall(`thread ${remark.id}`);
    if (id !== undefined) return this.review.threads.get(id);
    const [first] = remark.messages;
    const twin = this.alike
      .get(this.signature(remark))
      ?.find(({ messages: [own] }) => first && isSameMessage(own, first, remark));
    if (twin) this.note(`thread ${remark.id}`, twin.id);
    return twin;
  }

  private begin(remark: Remark): Thread | undefined {
    const { kind, file, anchor, side, element, messages, state } = remark;
    if (!messages[0] || state === 'deleted') return undefined;
    const { id: saidId, asOf, ...content } = messages[0];
    const id = this.context.newThreadId();
    this.emit({ type: 'thread-added', thread: id, kind, file, anchor, side, element, ...content });
    this.note(`thread ${remark.id}`, id);
    this.noteVersion(`message ${id} ${remark.id} ${saidId}`, 0, asOf);
    const thread = this.review.threads.get(id);
    if (thread) this.index(thread);
    return thread;
  }

  private takeMessage(thread: Thread, remark: Remark, said: Said, unmatched: Set<Message>): void {
    const { id, author, text, images, asOf } = said;
    const key = `message ${thread.id} ${remark.id} ${id}`;
    const earlier = this.versionOf(key, asOf);
    const message = Number(earlier?.value);
    const own =
      thread.messages[message] ?? [...unmatched].find((each) => isSameMessage(each, said, remark));
    if (own) unmatched.delete(own);
    if (own && earlier?.isOlder) this.takeName(thread, message, key, author);
    if (own && (saysTheSame(own, said) || !earlier?.isOlder)) return;
    if (remark.state === 'deleted') return;
    // New words must be seen, even under a thread that was deleted here.
    if (thread.deleted) this.emit({ type: 'thread-deleted', thread: thread.id, deleted: false });
    this.noteVersion(key, own ? message : thread.messages.length, asOf);
    if (own) this.emit({ type: 'message-edited', thread: thread.id, message, text, images });
    else this.emit({ type: 'thread-replied', thread: thread.id, author, text, images });
  }

  /** A colleague can correct their name and send again. A name that it has had comes from an older link. */
  private takeName(thread: Thread, message: number, key: string, { role, name }: Author): void {
    const own = thread.messages[message];
    if (role !== 'colleague' || own?.author.role !== role || own.author.name === name) return;
    if (this.recall(`name ${key} ${name}`) !== undefined) return;
    this.note(`name ${key} ${own.author.name}`, '');
    const { text, images } = own;
    this.emit({ type: 'message-edited', thread: thread.id, message, text, images, name });
  }

  /** Only a change at the source counts, so that what the person did here since then stands. */
  private takeState(thread: Thread, { id, state, messages, asOf }: Remark): void {
    const key = `state ${id}`;
    const { value: before, isOlder } = this.versionOf(key, asOf) ?? {
      value: 'open',
      isOlder: true,
    };
    if (state === before || !isOlder) return;
    const isAllTheirs = thread.messages.every((own) =>
      messages.some(({ author }) => isSameAuthor(own.author, author)),
    );
    if (!isAllTheirs) return;
    this.noteVersion(key, state, asOf);
    if (state === 'deleted' || before === 'deleted')
      this.emit({ type: 'thread-deleted', thread: thread.id, deleted: state === 'deleted' });
    if (state !== 'deleted')
      this.emit({ type: 'thread-resolved', thread: thread.id, resolved: state === 'resolved' });
  }

  private signature(thread: Thread | Remark): string {
    return JSON.stringify([thread.kind, this.context.placeOf(thread), thread.messages.at(0)?.text]);
  }

  private index(thread: Thread): void {
    const signature = this.signature(thread);
    if (!this.alike.has(signature)) this.alike.set(signature, []);
    this.alike.get(signature)?.push(thread);
  }

  private emit(event: ReviewEvent): void {
    this.made.push(event);
    applyEntry(this.review, { at: 0, events: [event] });
  }

  private recall(key: string): string | undefined {
    return this.review.imported.get(this.context.digest(key));
  }

  private note(key: string, value: string): void {
    this.taken.push([this.context.digest(key), value]);
    this.review.imported.set(this.context.digest(key), value);
  }

  private noteVersion(key: string, value: string | number, asOf = 0): void {
    this.note(key, `${value} ${asOf}`);
  }

  /** `isOlder` unless what was noted is from after `asOf`. */
  private versionOf(key: string, asOf = 0): { value: string; isOlder: boolean } | undefined {
    const [value, noted] = this.recall(key)?.split(' ') ?? [];
    return value === undefined ? undefined : { value, isOlder: Number(noted) <= asOf };
  }
}

function isSameAuthor(a: Author, b: Author): boolean {
  return a.role !== 'person' && a.name === b.name;
}

function saysTheSame(own: Message, said: Said): boolean {
  return own.text === said.text && own.images.join() === said.images.join();
}

function isSameMessage(own: Message, said: Said, { mayBeOwn = false }: Remark): boolean {
  const isUnnamed = own.author.role === 'person' || own.author.role === 'agent';
  return (
    saysTheSame(own, said) && (isSameAuthor(own.author, said.author) || (mayBeOwn && isUnnamed))
  );
}
