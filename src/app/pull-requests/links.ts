import type { ReviewEvent } from '../../core/events';
import { messageKey, type Link, type Review } from '../../core/model';
import { splitSuggestion } from '../../core/pull-requests/fences';
import type { GitHub, Post } from './github';
import { digest, sectionsIn, withoutMarks, type Section } from './marks';

/** Which of a review's messages stand for which posts: as the journal has it, and as the marks say. */
export class Links {
  private readonly byMessage: Map<string, Link>;
  private readonly byPost = new Map<string, Set<string>>();
  private readonly unsaved = new Map<string, Link>();
  private readonly posts = new Map<string, Post>();

  constructor(
    private readonly review: Review,
    private readonly github: GitHub,
    posts: readonly Post[],
  ) {
    this.byMessage = new Map(review.pullRequests.get(github.pullRequest.url));
    for (const link of this.byMessage.values()) this.index(link);
    for (const post of posts) this.take(post);
  }

  of(thread: string, message: number): Link | undefined {
    return this.byMessage.get(messageKey({ thread, message }));
  }

  in({ key }: Pick<Post, 'key'>): Link[] {
    return [...(this.byPost.get(key) ?? [])].flatMap((each) => this.byMessage.get(each) ?? []);
  }

  /** `undefined` once it has been deleted. */
  postOf(link: Link | undefined): Post | undefined {
    return this.posts.get(link?.post ?? '');
  }

  isOwn({ user }: Post): boolean {
    return user?.login !== undefined && user.login === this.github.account;
  }

  /** Anyone can copy a mark, so it counts only in a post of the account's. */
  marksIn(post: Post): Section[] {
    return this.github.account !== undefined && !this.isOwn(post) ? [] : sectionsIn(post.body);
  }

  sectionsOf(post: Post): Section[] {
    return this.marksIn(post).filter(({ review }) => review === this.review.id);
  }

  /** What stands for a message in the pull request now. */
  textOf(link: Link): string | undefined {
    const post = this.postOf(link);
    if (!post) return undefined;
    const sections = this.sectionsOf(post);
    if (sections.length > 0) return sections.find(({ key }) => key === messageKey(link))?.text;
    const text = withoutMarks(post.body);
    if (!link.part) return text;
    return splitSuggestion(text)?.[link.part] ?? (link.part === 'words' ? text : undefined);
  }

  isEditedThere(link: Link): boolean {
    const text = this.textOf(link);
    return text !== undefined && digest(text) !== link.there;
  }

  isEditedHere(link: Link): boolean {
    const text = this.localText(link);
    return text !== undefined && digest(text) !== link.here;
  }

  set(link: Link): void {
    this.byMessage.set(messageKey(link), link);
    this.unsaved.set(messageKey(link), link);
    this.index(link);
  }

  /** Learns of a post, and of what its marks say that the journal does not. */
  take(post: Post): void {
    this.posts.set(post.key, post);
    for (const { key, here, there, text } of this.sectionsOf(post)) {
      const [thread = '', index] = key.split('.');
      const link: Link = { thread, message: Number(index), post: post.key, here, there };
      if (this.localText(link) === undefined) continue;
      const known = this.byMessage.get(key);
      const isLaterEdit =
        known?.post === post.key &&
        digest(text) === there &&
        (known.there !== there || known.here !== here || known.part !== undefined) &&
        !this.isEditedHere(link);
      if (!known || isLaterEdit) this.set(link);
    }
  }

  /** What the journal has yet to be told, since the last time. */
  events(): ReviewEvent[] {
    const links = [...this.unsaved.values()];
    this.unsaved.clear();
    const { url } = this.github.pullRequest;
    return links.length > 0 ? [{ type: 'pull-request-synced', url, links }] : [];
  }

  private localText({ thread, message }: Link): string | undefined {
    return this.review.threads.get(thread)?.messages[message]?.text;
  }

  private index(link: Link): void {
    if (link.post === undefined) return;
    this.byPost.set(
      link.post,
      (this.byPost.get(link.post) ?? new Set<string>()).add(messageKey(link)),
    );
  }
}
