import { describeError, SignoffError } from '../../core/errors';
import { countOf } from '../../core/text/words';
import type { LiveReview } from '../live-review';
import { MOST_BODY, type GitHub, type LineComment, type Post } from './github';
import type { Links } from './links';
import { bodyOf, FILLER_KEY, section, sectionsIn, type Section } from './marks';
import type { PushItem } from './push-items';

/** A larger review can take GitHub longer than it allows a request. */
const MOST_COMMENTS = 50;

/** The body of a review that has nothing else to say. GitHub wants one. */
export const FILLER = 'Comments from a review in Signoff.';

interface Batch {
  sections: Section[];
  comments: LineComment[];
}

/** As few reviews as hold the comments on lines and what goes into a body. */
function batchesOf(items: readonly PushItem[]): Batch[] {
  const batches: Batch[] = [];
  const batchAt = (index: number): Batch => (batches[index] ??= { sections: [], comments: [] });
  let [index, length] = [0, 0];
  for (const each of items.flatMap(({ kind, sections }) => (kind === 'body' ? sections : []))) {
    const added = bodyOf([each]).length + '\n\n'.length;
    if (length > 0 && length + added > MOST_BODY) [index, length] = [index + 1, 0];
    batchAt(index).sections.push(each);
    length += added;
  }
  const onLines = items.filter((item) => item.kind === 'line');
  for (const [at, { path, spot, sections }] of onLines.entries()) {
    const comment = { path, ...spot, body: bodyOf(sections.slice(0, 1)) };
    batchAt(Math.floor(at / MOST_COMMENTS)).comments.push(comment);
  }
  return batches;
}

export function needsFiller(items: readonly PushItem[]): boolean {
  return batchesOf(items).some(({ sections }) => sections.length === 0);
}

/** Posts the items. Each post is noted as soon as it is made, so a second run goes on from there. */
export async function sendItems(
  items: readonly PushItem[],
  { live, github, links }: { live: LiveReview; github: GitHub; links: Links },
): Promise<string> {
  const total = items.flatMap(({ sections }) => sections).length;
  let done = 0;
  const note = (posts: Post[], messages: number): void => {
    done += messages;
    for (const post of posts) links.take(post);
    const events = links.events();
    live.journal.append(() => events);
  };
  const reply = async (first: number | undefined, sections: Section[]): Promise<void> => {
    for (const each of sections) {
      if (first === undefined)
        throw new SignoffError('not-found', 'GitHub does not list a new comment yet. Try again.');
      note([await github.addReply(first, bodyOf([each]))], 1);
    }
  };
  /** By post: several threads can have an edit in one review's body. */
  const bodies = new Map<string, string>();
  const edit = async (post: Post, sections: Section[]): Promise<void> => {
    const present = sectionsIn(bodies.get(post.key) ?? post.body);
    const newer = (old: Section): Section => sections.find(({ key }) => key === old.key) ?? old;
    const body = bodyOf(links.sectionsOf(post).length > 0 ? present.map(newer) : sections);
    bodies.set(post.key, body);
    note([await github.edit(post, body)], sections.length);
  };

  try {
    for (const { sections, comments } of batchesOf(items)) {
      const filler = section(live.review.id, FILLER_KEY, FILLER);
      const body = bodyOf(sections.length > 0 ? sections : [filler]);
      note([await github.addReview(body, comments)], sections.length + comments.length);
    }
    // A new review is answered without the ids of its comments.
    if (items.some(({ kind }) => kind === 'line')) note(await github.comments(), 0);
    for (const item of items) {
      const { sections, thread = '' } = item;
      if (item.kind === 'file')
        note([await github.addFileComment(item.path, bodyOf(sections.slice(0, 1)))], 1);
      if (item.kind === 'file' || item.kind === 'line')
        await reply(links.postOf(links.of(thread, 0))?.id, sections.slice(1));
      else if (item.kind === 'reply') await reply(item.first, sections);
      else if (item.kind === 'edit') await edit(item.post, sections);
    }
  } catch (error) {
    const state = done > 0 ? `${done} of ${countOf(total, 'message')} went out before that. ` : '';
    throw new SignoffError(
      'conflict',
      `${describeError(error)} ${state}Another push posts only what is missing.`,
    );
  }
  return `Posted ${countOf(total, 'message')} to ${github.pullRequest.name.toLowerCase()}.`;
}
