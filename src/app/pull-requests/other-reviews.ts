import { countOf } from '../../core/text/words';
import type { LiveReview } from '../live-review';
import type { Post } from './github';
import type { Links } from './links';
import { conversationOf, knownThreads } from './take-posts';

/**
 * Leaves each conversation that was pushed from another review in the store to that review, where
 * the person has it already. Once that one is approved, a conversation with a new reply moves on.
 */
export function withoutOthers(
  { store, review }: LiveReview,
  posts: readonly Post[],
  links: Links,
  url: string,
): { posts: Post[]; notices: string[] } {
  const known = knownThreads(posts, links);
  const begunIn = new Map<string, string[]>();
  for (const post of posts) {
    const [mark] = links.marksIn(post);
    if (!mark || mark.review === review.id) continue;
    if (post.key === conversationOf(post) && !known.has(post.key))
      begunIn.set(mark.review, [...(begunIn.get(mark.review) ?? []), post.key]);
  }

  const [left, notices] = [new Set<string>(), [] as string[]];
  for (const [id, begun] of begunIn) {
    const other = store.summary(id);
    if (!other) continue;
    const linked = [...(store.journal(id).review.pullRequests.get(url)?.values() ?? [])];
    const had = new Set(linked.map(({ post }) => post));
    const withNews = new Set(
      posts.filter((post) => !had.has(post.key) && !links.marksIn(post)[0]).map(conversationOf),
    );
    const staying = begun.filter((key) => other.verdict !== 'approved' || !withNews.has(key));
    for (const key of staying) left.add(key);
    const answered = staying.filter((key) => withNews.has(key)).length;
    if (staying.length > 0)
      notices.push(
        `Left to review ${id}, “${other.title}”: ${countOf(staying.length, 'post')} that you pushed from it.` +
          (answered > 0 ? ` Pull there for the replies to ${answered}.` : ''),
      );
  }
  return { posts: posts.filter((post) => !left.has(conversationOf(post))), notices };
}
