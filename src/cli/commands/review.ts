import { callingSession } from '../../app/changes/caller';
import { workplaceOf } from '../../app/changes/folders';
import { isOtherScope, openChanges } from '../../app/changes/open-changes';
import { findWork } from '../../app/changes/work';
import { openReview, standingDecisions, withdrawOthers, workspaceRoot } from '../../app/open';
import { slugOf, writeScratch } from '../../app/scratch';
import { SCOPES } from '../../core/events';
import { findPageTitle, findTitle } from '../../core/markdown/title';
import { countOf, withoutControls } from '../../core/text/words';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { ancestorPids } from '../../workspace/processes';
import { usageError, type Command, type ExitCode, type Invocation } from '../command';
import { readDocument } from '../input';
import { loadReview } from '../load';
import { warn } from '../streams';
import { ASK_OPTIONS, askAndWait, waitOptions, type Opened } from '../waiting';

export const review: Command = {
  name: 'review',
  usage: '<file>... | - | --changes',
  arity: [0, Infinity],
  summary: 'Open a review in VS Code, wait for the verdict and print the feedback.',
  details: `A file that was reviewed before goes on in the same review, with its threads.
An HTML file is shown as a page, in a sandbox. With -, a page or Markdown is read from stdin, and
goes on in the review of the same title.
--changes shows what changed since the last round, else what the tracked agent session changed,
else all that is uncommitted.`,
  options: {
    changes: { help: 'Review changed files instead of documents.' },
    base: { value: 'REF', help: 'With --changes: all of this branch since it left REF.' },
    scope: { value: 'SCOPE', help: `With --changes: one of ${SCOPES.join(', ')}.` },
    ...ASK_OPTIONS,
  },

  async run(invocation): Promise<ExitCode> {
    const options = waitOptions('review', invocation);
    const focus = invocation.flag('changes') ? 'changes' : 'documents';
    const opened =
      focus === 'changes' ? await openedChanges(invocation) : openedDocuments(invocation);
    return askAndWait(opened, focus, invocation, options);
  },
};

/** The file that stands for what is on stdin. */
function pipedFile(store: Store): string {
  const text = readDocument('-');
  const isPage =
    /^\s*</.test(text) &&
    (/<(!doctype|html|head|body|script|style|form)\b/i.test(text) || !/^#{1,6} /m.test(text));
  const title = (isPage ? findPageTitle(text) : findTitle(text)) ?? '';
  const key = [
    workspaceRoot(store, process.cwd()),
    callingSession(store, ancestorPids())?.session ?? '',
    title,
  ];
  return writeScratch(
    store,
    key,
    `${slugOf(title, isPage ? 'page' : 'document')}.${isPage ? 'html' : 'md'}`,
    text,
  );
}

function openedDocuments({ store, args: names, flag }: Invocation): Opened {
  const misplaced = ['base', 'scope'].find(flag);
  if (misplaced) throw usageError('review', `--${misplaced} goes with --changes.`);
  if (names.length === 0)
    throw usageError('review', '`signoff review` needs <file>, or --changes.');
  const args = [...new Set(names)].map((name) => (name === '-' ? pipedFile(store) : name));
  const earlier = args.flatMap(
    (name) => store.reviewOfSubject(canonicalPath(name, process.cwd())) ?? [],
  );
  const live = openReview(store, args, process.cwd());
  withdrawOthers(live, args, process.cwd());
  for (const id of new Set(earlier)) {
    if (id === live.review.id || !store.summary(id)?.threads) continue;
    warn(
      `One of these files has threads in review ${id}, and they stay there. Run \`signoff show ${id}\` for them.`,
    );
  }
  return { live, standing: standingDecisions(live) };
}

async function openedChanges({ store, args, value }: Invocation): Promise<Opened> {
  const [base, named] = [value('base'), value('scope')];
  const scope = SCOPES.find((known) => known === named);
  if (args.length > 0)
    throw usageError('review', `--changes takes no files, but "${args[0]}" was given.`);
  if (named !== undefined && !scope)
    throw usageError('review', `There is no scope "${named}". Use one of ${SCOPES.join(', ')}.`);
  if (base !== undefined && (scope ?? 'branch') !== 'branch')
    throw usageError('review', '--base goes only with the scope "branch".');

  const place = workplaceOf(store, process.cwd());
  const work = await findWork(store, place, callingSession(store, ancestorPids()));
  if (work?.review?.unconfirmed) {
    const decided = await loadReview(store, work.review.id);
    const standing = standingDecisions(decided, 'changes');
    // An approval of some changes says nothing of others.
    const isBeside =
      standing.at(-1)?.verdict === 'approved' && isOtherScope(decided.review, { scope, base });
    if (standing.length > 0 && !isBeside) return { live: decided, standing };
  }
  const live = await openChanges(store, place, work, { scope, base });
  const { label = '', files, problem } = live.listing ?? {};
  if (!problem)
    warn(
      withoutControls(
        `${label}: ${files?.size ? countOf(files.size, 'changed file') : 'no changes'}.`,
      ),
    );
  return { live, standing: [] };
}
