/* What a caller submitted, and whether a verdict is about that. */
import {
  hasOutcome,
  wasTyped,
  type ChangesSubject,
  type Decision,
  type Focus,
  type Requester,
  type Review,
} from '../core/model';
import type { Submission, Submitted } from '../core/fold-submissions';
import type { Store } from '../store/store';
import { canonicalPath } from '../workspace/paths';
import { LiveReview } from './live-review';
import { openDocuments, requestEvents, standingDecisions } from './open';
import { leadsTo } from './own-edits';
import { mayCollect, ownReviewOf } from './ownership';

/** A caller's place among a review's submissions. */
export interface OwnSubmission extends Pick<Submission, 'focus' | 'submitted' | 'position'> {
  /** The agent can do nothing while it waits, so whatever edits its documents is the person. */
  isBlocked?: boolean;
}

export function scopeVersion({
  scope,
  base,
  since,
}: Pick<ChangesSubject, 'scope' | 'base' | 'since'>): string {
  return JSON.stringify([scope, base, since]);
}

/** What a review holds now in the place of a submission, as far as its journal tells. */
export function heldBy(review: Review, focus: Focus): Submitted {
  const { documents, changes, checklist } = review;
  if (focus === 'documents')
    return Object.fromEntries(documents.map(({ file, revision }) => [file, revision]));
  if (focus === 'changes') return changes ? { scope: scopeVersion(changes) } : {};
  return checklist ? { checklist: checklist.revision } : {};
}

/**
 * Opens documents in the caller's own review. `known` has the revisions that it means, where the disk
 * may have others by now. `earlier` are the reviews that the files had.
 */
export function openOwnReview(
  store: Store,
  names: string[],
  cwd: string,
  requester: Requester,
  known: Submitted = {},
): { live: LiveReview; submitted: Submitted; earlier: string[] } {
  const earlier = names.flatMap((name) => store.reviewOfSubject(canonicalPath(name, cwd)) ?? []);
  const { live, revisions } = openDocuments(store, names, cwd, (files) =>
    ownReviewOf(store, files, requester),
  );
  noteReplacements(live, requester, revisions, earlier);
  return { live, submitted: { ...revisions, ...known }, earlier };
}

/** The verdicts that already answer a caller's request. */
export function standingFor(
  live: LiveReview,
  caller: Requester,
  focus: Focus,
  submitted: Submitted = {},
): Decision[] {
  const isOwn =
    mayCollect(live.store, live.review, caller) &&
    !differs(live, { focus, submitted }, focus, heldBy(live.review, focus));
  return isOwn ? standingDecisions(live, focus) : [];
}

/** Asks for a verdict on what a caller submitted. `undefined`, with nothing stored, if that has been replaced already. */
export function submit(
  live: LiveReview,
  request: { requester: Requester; window?: string; subject: Focus; submitted: Submitted },
): OwnSubmission | undefined {
  const { subject: focus, submitted } = request;
  let own: OwnSubmission | undefined;
  live.recordRevisions();
  live.journal.append((review) => {
    const made = { focus, submitted, position: review.submissions.length + 1 };
    own = differs(live, made, focus, heldBy(review, focus)) ? undefined : made;
    return own ? requestEvents(live, request) : [];
  });
  return own;
}

/**
 * Whether something else has taken the place of what a caller submitted: by now or, with `decision`,
 * by the time of that verdict. Feedback on a text that changed with no word from anyone is still the
 * caller's. An approval of it is not.
 */
export function isReplaced(live: LiveReview, own: OwnSubmission, decision?: Decision): boolean {
  const later = live.review.submissions
    .slice(own.position)
    .filter(({ round }) => round <= (decision?.round ?? round));
  const latest = later.reduce<Submitted>((all, { submitted }) => ({ ...all, ...submitted }), {});
  if (differs(live, own, later.at(-1)?.focus ?? own.focus, latest)) return true;
  if (decision?.verdict !== 'approved') return false;
  if (own.focus !== 'documents')
    return differs(
      live,
      own,
      decision.focus,
      decision.checklist ? { checklist: decision.checklist.revision } : {},
    );
  const isLeftOut = (file: string): boolean =>
    decision.revisions[nameNow(live.review, file)] === undefined;
  return (
    Object.keys(own.submitted).some(isLeftOut) ||
    differs(live, own, decision.focus, own.isBlocked ? {} : decision.revisions)
  );
}

/** Whether `other` has something else in the place of any part of a submission. */
function differs(
  live: LiveReview,
  own: Pick<Submission, 'focus' | 'submitted'>,
  focus: Focus,
  other: Submitted,
): boolean {
  if (focus !== own.focus) return true;
  return Object.entries(own.submitted).some(([key, version]) => {
    if (focus !== 'documents') return (other[key] ?? version) !== version;
    const file = nameNow(live.review, key);
    const revision = other[file] ?? other[key];
    return revision !== undefined && !leadsTo(live, file, version, revision);
  });
}

function nameNow({ moved }: Review, file: string): string {
  const seen = new Set([file]);
  let name = file;
  for (let to = moved.get(name); to !== undefined && !seen.has(to); to = moved.get(name))
    seen.add((name = to));
  return name;
}

/** The first verdict after a submission. A dismissal answers nothing. */
export function verdictOn({ decisions }: Review, { round }: Submission): Decision | undefined {
  return decisions.find((given) => given.round >= round && given.verdict !== 'dismissed');
}

/** Whether the last verdict approves something other than what its last caller submitted. */
export function approvesOtherText(live: LiveReview): boolean {
  const { review } = live;
  const last = review.decisions.at(-1);
  const own = review.submissions.findLast(({ isElsewhere }) => !isElsewhere);
  if (last?.verdict !== 'approved' || !own || hasOutcome(last, 'taken', 'delivered')) return false;
  return isReplacedAt(live, own, last);
}

/**
 * `isReplaced`, for a `verdict` that is about to be handed over. Once an earlier one may have reached the
 * caller, it has gone on from what it submitted, and only another caller can replace that.
 */
export function isReplacedAt(
  live: LiveReview,
  own: Submission,
  verdict: Decision | undefined,
): boolean {
  const isAnswered = live.review.decisions.some(
    (given) =>
      given !== verdict &&
      given.round >= own.round &&
      given.verdict !== 'dismissed' &&
      (hasOutcome(given, 'taken', 'delivered', 'copied') || wasTyped(given)),
  );
  return isReplaced(live, own, isAnswered ? undefined : verdict);
}

/**
 * Tells the other reviews of some documents that `requester` has put its own text in them: those in
 * `earlier`, and those that a caller waits for.
 */
function noteReplacements(
  live: LiveReview,
  requester: Requester,
  submitted: Submitted,
  earlier: readonly string[],
): void {
  const { store, review } = live;
  const ids = new Set([...earlier, ...store.presence.callers().map((caller) => caller.review)]);
  for (const id of ids) {
    const sharesFile = store.summary(id)?.files.some((file) => file in submitted);
    if (id === review.id || !sharesFile) continue;
    const other = LiveReview.load(store, id);
    other.journal.append(({ focus, submissions }) => {
      const last = submissions.at(-1);
      const isNews = last && focus === 'documents' && differs(other, last, focus, submitted);
      return isNews ? [{ type: 'text-replaced', requester, submitted, review: review.id }] : [];
    });
  }
}

/** For the person, while a review shows a text that was submitted to another. */
export function replacementNotices({ submissions }: Review): string[] {
  const { isElsewhere, requester } = submissions.at(-1) ?? {};
  return isElsewhere
    ? [
        `Another caller (${requester?.name}) has put its own text in this file, which has a review of its own. An approval here reaches no agent.`,
      ]
    : [];
}
