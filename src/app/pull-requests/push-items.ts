import { authorLabel } from '../../core/labels';
import { isRejected, messageKey, type Link, type Thread } from '../../core/model';
import { linesAround, type DiffSpot } from '../../core/pull-requests/placing';
import type { Preview, PreviewItem } from '../../core/pull-requests/preview';
import {
  recalled,
  remarkInBody,
  remarkInDiff,
  replyInBody,
  replyInDiff,
} from '../../core/pull-requests/wording';
import { formatLines } from '../../core/text/lines';
import type { LiveReview } from '../live-review';
import type { Checkout } from './checkout';
import { DiffTexts } from './diff-texts';
import { MOST_BODY, type GitHub, type Post } from './github';
import type { Links } from './links';
import { bodyOf, section, type Section } from './marks';
import { postable } from './posted';
import { spotOfThread, type ThreadSpot } from './thread-spot';

type Target =
  | { kind: 'line'; path: string; spot: DiffSpot }
  | { kind: 'file'; path: string }
  | { kind: 'body' }
  | { kind: 'reply'; first: number }
  | { kind: 'edit'; post: Post };

/** Messages of one thread that go to one place. On a line or a file, all but the first are replies. */
export type PushItem = Omit<PreviewItem, 'kind' | 'texts'> & Target & { sections: Section[] };

/** Works out what a pull request lacks of each thread. */
export class PushItems {
  readonly items: PushItem[] = [];
  readonly held: Preview['held'] = [];
  private readonly texts: DiffTexts;

  constructor(
    private readonly live: LiveReview,
    private readonly checkout: Checkout,
    github: GitHub,
    private readonly links: Links,
  ) {
    this.texts = new DiffTexts(checkout, github);
  }

  async add(thread: Thread): Promise<void> {
    if (!this.links.of(thread.id, 0)) return this.addNew(thread);
    const links = thread.messages.map((_, index) => this.links.of(thread.id, index));
    for (const post of new Set(links.flatMap((link) => this.links.postOf(link) ?? [])))
      await this.addEdits(thread, post);
    const unposted = postable(thread).filter((index) => !links[index]);
    if (unposted.length === 0) return;
    const comment = links
      .map((link) => this.links.postOf(link))
      .find((post) => post?.kind === 'comment');
    const target: Target = comment
      ? { kind: 'reply', first: comment.in_reply_to_id ?? comment.id }
      : { kind: 'body' };
    const sections = unposted.map((index) => this.sectionOf(thread, index, !comment));
    const [{ author, text }] = thread.messages;
    const answers = comment && `${authorLabel(author)}: ${recalled(text)}`;
    this.keep(thread, { ...target, where: this.whereIs(thread), answers, sections });
  }

  private async addNew(thread: Thread): Promise<void> {
    const { file, finding, resolved, anchor, element } = thread;
    if (resolved || isRejected(thread) || finding?.ruling === 'undecided') return;
    if ([...this.live.review.pullRequests.values()].some((links) => links.has(`${thread.id}.0`)))
      return this.hold(thread, 'it belongs to another pull request.');
    const path = file === undefined ? undefined : this.checkout.pathOf(file);
    if (file !== undefined && path === undefined)
      return this.hold(thread, `${file} is outside the repository.`);
    const changed = path === undefined ? undefined : await this.texts.changedFile(path);
    // Its quote could be a secret.
    if (path !== undefined && !changed && (await this.checkout.isIgnored(path)))
      return this.hold(thread, `git ignores ${path}.`);

    const sections = (isInBody: boolean, found?: ThreadSpot): Section[] =>
      postable(thread).map((index) => this.sectionOf(thread, index, isInBody, found));
    if (changed && !anchor && !element) {
      const target = { kind: 'file', path: changed.filename } as const;
      return this.keep(thread, { ...target, where: path, sections: sections(false) });
    }
    const found = await this.spotOf(thread);
    if ('reason' in found) {
      const [where, reason] = [this.whereIs(thread), path && found.reason];
      return this.keep(thread, { kind: 'body', where, reason, sections: sections(true) });
    }
    const { spot, passage } = found;
    this.keep(thread, {
      kind: 'line',
      path: path ?? '',
      spot,
      where: `${path}:${formatLines(spot)}${spot.side === 'LEFT' ? ' (old code)' : ''}`,
      quote: linesAround(passage).text,
      sections: sections(false, found),
    });
  }

  private async addEdits(thread: Thread, post: Post): Promise<void> {
    const { links } = this;
    const own = links.in(post).filter((link) => link.thread === thread.id);
    const edited = own.filter(
      (link) => links.isEditedHere(link) && links.textOf(link) !== undefined,
    );
    if (edited.length === 0) return;
    // A post without marks is written anew as a whole.
    const isMarked = links.sectionsOf(post).length > 0;
    const written: Link[] = isMarked ? edited : own;
    const isSplitBefore = !isMarked && own.length === 1 && own[0]?.part === 'suggestion';
    const hasNewWords =
      isSplitBefore && own.some((link) => links.textOf({ ...link, part: 'words' }));
    if (hasNewWords || written.some((link) => links.isEditedThere(link)))
      return this.hold(thread, 'it was edited on GitHub too. Pull first, to see both.');
    if (!isMarked && (!links.isOwn(post) || links.in(post).length > own.length))
      return this.hold(
        thread,
        'its edit has no place in the post that it is in. Edit it on GitHub.',
      );

    const isInBody = post.kind !== 'comment';
    const found = isInBody ? undefined : await this.spotOf(thread);
    // An edit cannot move a comment, and a suggestion replaces the lines that the comment is on.
    const isInPlace =
      found &&
      'spot' in found &&
      found.spot.side === (post.side ?? 'RIGHT') &&
      found.spot.endLine === post.line &&
      found.spot.startLine === (post.start_line ?? post.line);
    const sections = written.map(({ message }) =>
      this.sectionOf(thread, message, isInBody, isInPlace ? found : undefined),
    );
    this.keep(thread, { kind: 'edit', post, where: this.whereIs(thread), sections });
  }

  private async spotOf(thread: Thread): Promise<ThreadSpot> {
    const path = this.checkout.pathOf(thread.file ?? this.checkout.root);
    const changed = path ? await this.texts.changedFile(path) : undefined;
    if (!changed) return { reason: 'the pull request does not change its file' };
    return spotOfThread(this.live, thread, changed, this.texts);
  }

  private sectionOf(thread: Thread, index: number, isInBody: boolean, found?: ThreadSpot): Section {
    const message = thread.messages[index] ?? thread.messages[0];
    const remark = (): string => {
      if (!isInBody) return remarkInDiff(thread, found && 'spot' in found ? found : undefined);
      const { file = '', anchor, element } = thread;
      const written = anchor && this.live.linesOf(file, anchor.revision);
      const quote = element?.text ?? written?.text.slice(anchor?.start, anchor?.end);
      return remarkInBody(thread, this.whereIs(thread), quote);
    };
    const reply = (): string => (isInBody ? replyInBody(thread, message) : replyInDiff(message));
    const key = messageKey({ thread: thread.id, message: index });
    return section(this.live.review.id, key, index === 0 ? remark() : reply(), message.text);
  }

  private whereIs(thread: Thread): string | undefined {
    const path = thread.file === undefined ? undefined : this.checkout.pathOf(thread.file);
    const { place } = this.live.place(thread);
    if (path === undefined || !place) return path;
    return `${path}:${formatLines(place)}${thread.side ? ' (old code)' : ''}`;
  }

  private keep(thread: Thread, item: PushItem): void {
    if (item.sections.some((each) => bodyOf([each]).length > MOST_BODY))
      return this.hold(thread, `it is longer than GitHub's limit of ${MOST_BODY} characters.`);
    this.items.push({ ...item, thread: thread.id });
  }

  private hold({ id }: Thread, reason: string): void {
    this.held.push({ thread: id, reason });
  }
}
