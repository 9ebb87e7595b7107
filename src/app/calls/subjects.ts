import type { Decision, Focus, Scope } from '../../core/model';
import { countOf, withoutControls } from '../../core/text/words';
import type { Store } from '../../store/store';
import { canonicalPath } from '../../workspace/paths';
import { workplaceOf } from '../changes/folders';
import { listChanges } from '../changes/listing';
import { isOtherScope, openChanges } from '../changes/open-changes';
import { findWork } from '../changes/work';
import { LiveReview } from '../live-review';
import { openReview, standingDecisions, withdrawOthers } from '../open';
import { sessionOf, type Caller } from './caller';

export interface Opened {
  live: LiveReview;
  subject: Focus;
  /** The verdicts that already answer the request. */
  standing: Decision[];
}

/** A review with its changed files, if it has any, as they are now. */
export async function loadReview(store: Store, id: string): Promise<LiveReview> {
  const live = LiveReview.load(store, id);
  await listChanges(live);
  return live;
}

export function openedDocuments(caller: Caller, names: string[]): Opened {
  const { store, cwd } = caller;
  const earlier = names.flatMap((name) => store.reviewOfSubject(canonicalPath(name, cwd)) ?? []);
  const live = openReview(store, names, cwd);
  withdrawOthers(live, names, cwd);
  for (const id of new Set(earlier)) {
    if (id === live.review.id || !store.summary(id)?.threads) continue;
    caller.warn(
      `One of these files has threads in review ${id}, and they stay there. Run \`signoff show ${id}\` for them.`,
    );
  }
  return { live, subject: 'documents', standing: standingDecisions(live) };
}

export async function openedChanges(
  caller: Caller,
  wanted: { scope?: Scope; base?: string },
): Promise<Opened> {
  const { store, cwd } = caller;
  const subject = 'changes';
  const place = workplaceOf(store, cwd);
  const work = await findWork(store, place, sessionOf(caller));
  if (work?.review?.unconfirmed) {
    const decided = await loadReview(store, work.review.id);
    const standing = standingDecisions(decided, subject);
    // An approval of some changes says nothing of others.
    const isBeside =
      standing.at(-1)?.verdict === 'approved' && isOtherScope(decided.review, wanted);
    if (standing.length > 0 && !isBeside) return { live: decided, subject, standing };
  }
  const live = await openChanges(store, place, work, wanted);
  const { label = '', files, problem } = live.listing ?? {};
  const count = files?.size ? countOf(files.size, 'changed file') : 'no changes';
  if (!problem) caller.warn(withoutControls(`${label}: ${count}.`));
  return { live, subject, standing: [] };
}
