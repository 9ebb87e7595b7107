import type { ReviewEvent } from '../../core/events';
import { PERSON, type Author, type Link } from '../../core/model';
import { splitSuggestion, tidied } from '../../core/pull-requests/fences';
import { quoteBlock } from '../../core/pull-requests/wording';
import { joined } from '../../core/widgets/words';
import { checkRoomFor } from '../comments';
import type { LiveReview } from '../live-review';
import type { Post } from './github';
import type { Links } from './links';
import { digest, withoutMarks } from './marks';
import type { PulledPlace } from './pulled-place';

export interface Taken {
  /** The ids of the new ones. */
  threads: string[];
  replies: number;
  edits: number;
}

/** A comment and its replies have the same one. */
export function conversationOf({ kind, id, in_reply_to_id: first }: Post): string {
  return `${kind} ${first ?? id}`;
}

/** The thread of each conversation that has one. */
export function knownThreads(posts: readonly Post[], links: Links): Map<string, string> {
  const known = new Map<string, string>();
  for (const key of new Set(posts.flatMap((post) => [conversationOf(post), post.key]))) {
    const [link] = links.in({ key });
    if (link) known.set(key, link.thread);
  }
  return known;
}

/** Turns what is new in a pull request into events. It is used once. */
export class PostTaker {
  readonly taken: Taken = { threads: [], replies: 0, edits: 0 };
  private readonly events: ReviewEvent[] = [];
  /** How many messages each thread will have. */
  private readonly lengths = new Map<string, number>();

  constructor(
    private readonly live: LiveReview,
    private readonly links: Links,
    private readonly places: ReadonlyMap<string, PulledPlace>,
  ) {}

  take(posts: readonly Post[]): ReviewEvent[] {
    const { live, links } = this;
    const threads = knownThreads(posts, links);
    const fresh = posts.filter((post) => links.in(post).length === 0);
    for (const post of posts) this.takeEdits(post);

    const begun = new Set(fresh.map(conversationOf).filter((key) => !threads.has(key)));
    checkRoomFor(live.review, begun.size);
    const ids = begun.size > 0 ? live.store.threadIds.claim(live.review.id, begun.size) : [];
    for (const post of fresh) {
      const thread = threads.get(conversationOf(post));
      if (thread === undefined) {
        const id = ids[this.taken.threads.length] ?? '';
        threads.set(conversationOf(post), id);
        this.addThread(id, post);
      } else {
        this.addReply(thread, post, withoutMarks(post.body), { post: post.key });
        this.taken.replies++;
      }
    }
    return [...this.events, ...links.events()];
  }

  private addThread(thread: string, post: Post): void {
    const { quote, isOnBothSides, ...place } = this.places.get(post.key) ?? {};
    const body = withoutMarks(post.body);
    // GitHub lets nobody apply an outdated suggestion, and here its lines may be gone too.
    const hasMovedOn = !post.line && this.readsOtherwise(place, quote);
    const isSuggestion = place.anchor && !place.side && !isOnBothSides && !hasMovedOn;
    const split = isSuggestion ? splitSuggestion(body) : undefined;
    const there = split?.suggestion ?? body;
    const text = split
      ? there
      : joined(
          '\n\n',
          post.path && place.file === undefined ? `On ${post.path}:` : undefined,
          body,
          hasMovedOn && `Outdated on GitHub. It was written on:\n${quoteBlock(quote)}`,
        );
    const [kind, author] = [split ? 'replace' : 'comment', this.authorOf(post)] as const;
    this.events.push({ type: 'thread-added', thread, kind, author, ...place, text, images: [] });
    this.lengths.set(thread, 1);
    this.link({ thread, message: 0, post: post.key, part: split && 'suggestion' }, text, there);
    if (split?.words) this.addReply(thread, post, split.words, { post: post.key, part: 'words' });
    this.taken.threads.push(thread);
  }

  /** Whether its thread will stand on reworded lines. One that has no place shows its quote anyway. */
  private readsOtherwise(place: PulledPlace, quote: string | undefined): boolean {
    const now = this.live.place(place);
    return Boolean(quote?.trim()) && now.place !== undefined && now.quote?.trim() !== quote?.trim();
  }

  private addReply(
    thread: string,
    post: Post,
    text: string,
    to: Pick<Link, 'post' | 'part'>,
  ): void {
    const known = this.live.review.threads.get(thread);
    const message = this.lengths.get(thread) ?? known?.messages.length ?? 0;
    this.lengths.set(thread, message + 1);
    // Under a deleted thread nobody would see it.
    if (known?.deleted) this.events.push({ type: 'thread-deleted', thread, deleted: false });
    const author = this.authorOf(post);
    this.events.push({ type: 'thread-replied', thread, author, text, images: [] });
    this.link({ thread, message, ...to }, text, text);
  }

  private takeEdits(post: Post): void {
    const own = this.links.in(post);
    for (const link of own) if (this.links.isEditedThere(link)) this.takeEdit(post, link);
    const [first, second] = own;
    if (first?.part !== 'suggestion' || second) return;
    const words = this.links.textOf({ ...first, part: 'words' });
    if (!words) return;
    this.addReply(first.thread, post, words, { post: post.key, part: 'words' });
    this.taken.edits++;
  }

  private takeEdit(post: Post, link: Link): void {
    const { thread, message } = link;
    const known = this.live.review.threads.get(thread)?.messages[message];
    const text = this.links.textOf(link) ?? '';
    if (!known) return;
    this.taken.edits++;
    const wasVerbatim = [known.text, tidied(known.text)].some((own) => digest(own) === link.there);
    if (wasVerbatim || known.text === text) {
      this.events.push({ type: 'message-edited', thread, message, text, images: known.images });
      return this.link(link, text, text);
    }
    // It was edited here too, or was posted in other words. Both versions are kept.
    this.addReply(thread, post, `Edited on GitHub:\n\n${text}`, {});
    this.links.set({ ...link, there: digest(text) });
  }

  private link(link: Omit<Link, 'here' | 'there'>, here: string, there: string): void {
    this.links.set({ ...link, here: digest(here), there: digest(there) });
  }

  private authorOf(post: Post): Author {
    if (this.links.isOwn(post)) return PERSON;
    // "ghost" is what GitHub calls a deleted account.
    const { login: name, type } = post.user ?? { login: 'ghost' };
    return { role: type === 'Bot' ? 'tool' : 'colleague', name };
  }
}
