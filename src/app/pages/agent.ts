import { SignoffError } from '../../core/errors';
import type { Decision } from '../../core/model';
import { itemJson, itemsOf } from '../../core/pages/answers';
import { isPagePath } from '../../core/pages/paths';
import { toLf } from '../../core/text/line-ends';
import { PageScripts, type ScriptResult } from '../../store/page-scripts';
import type { Store } from '../../store/store';
import { canonicalPath, displayPath } from '../../workspace/paths';
import { checkRoomFor } from '../comments';
import { LiveReview } from '../live-review';
import { workspaceRoot } from '../open';

/* What an agent can do with a page that is under review. */

export interface ReviewedPage {
  live: LiveReview;
  file: string;
}

/** The page that `file` or `review` names, or else the one last asked for in this workspace. */
export function findPage(
  store: Store,
  cwd: string,
  named: { review?: string; file?: string },
): ReviewedPage {
  const wanted = named.file === undefined ? undefined : canonicalPath(named.file, cwd);
  const root = workspaceRoot(store, cwd);
  const newest = (): string | undefined =>
    store
      .list()
      .filter((summary) => summary.root === root && summary.files.some(isPagePath))
      .sort((a, b) => (b.request?.at ?? 0) - (a.request?.at ?? 0))[0]?.id;
  const id = named.review ?? (wanted === undefined ? newest() : store.reviewOfSubject(wanted));
  const live = id === undefined ? undefined : LiveReview.load(store, id);
  const pages =
    live?.documents.filter(({ file }) => isPagePath(file) && (wanted ?? file) === file) ?? [];
  const [page, another] = pages;
  if (!live || !page)
    throw new SignoffError(
      'not-found',
      `${named.file ?? 'No page'} is ${named.file ? 'not a page ' : ''}under review ${named.review ? `in ${named.review}` : 'here'}. Run \`signoff review <page.html> --no-wait\` first.`,
    );
  if (another)
    throw new SignoffError(
      'usage',
      `The review has several pages: ${pages.map(({ path }) => path).join(', ')}. Name one with --file.`,
    );
  return { live, file: page.file };
}

/** Pins a question to an element, and returns its thread's id. */
export function annotate(
  { live, file }: ReviewedPage,
  question: { selector: string; text: string; agent?: string },
): string {
  const thread = live.store.threadIds.claim(live.review.id, 1).join();
  live.journal.append((review) => {
    checkRoomFor(review, 1);
    const [author, element] = [
      { role: 'agent', name: question.agent } as const,
      { selector: question.selector },
    ];
    return [
      {
        type: 'thread-added',
        thread,
        kind: 'comment',
        author,
        file,
        element,
        text: toLf(question.text),
        images: [],
      },
    ];
  });
  return thread;
}

/** Runs a script in the page's frame, in whichever window shows it. */
export function evaluate(
  { live, file }: ReviewedPage,
  script: string,
  timeoutMs: number,
): Promise<ScriptResult | 'not-shown' | 'not-ended'> {
  const scripts = new PageScripts(live.store.folderOf(live.review.id, 'scripts'));
  return new Promise((resolve) => {
    const end = (result: Awaited<ReturnType<typeof evaluate>>): void => {
      watcher.dispose();
      clearTimeout(timer);
      scripts.forget(id);
      resolve(result);
    };
    const watcher = scripts.watch(() => {
      const result = scripts.resultOf(id);
      if (result) end(result);
    });
    const id = scripts.ask({ file, script, until: Date.now() + timeoutMs });
    const timer = setTimeout(
      () => end(scripts.resultOf(id) ?? (scripts.isTaken(id) ? 'not-ended' : 'not-shown')),
      Math.min(timeoutMs, 2 ** 31 - 1),
    );
  });
}

/** What some verdicts' packets held of the pages' answers, for programs. Absent if there is no page. */
export function answersJson({ review }: LiveReview, decisions: Decision[]): object[] | undefined {
  if (!review.documents.some(({ file }) => isPagePath(file))) return undefined;
  return decisions
    .filter(({ verdict }) => verdict !== 'dismissed')
    .flatMap(({ pages }) => pages)
    .flatMap(({ file, entries }) =>
      itemsOf(entries).map((item) => ({ file: displayPath(review.root, file), ...itemJson(item) })),
    );
}
