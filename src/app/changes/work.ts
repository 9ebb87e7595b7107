import { randomUUID } from 'node:crypto';
import type { SessionKey } from '../../core/model';
import { summarise, type Summary } from '../../core/summary';
import type { Store } from '../../store/store';
import { LiveReview } from '../live-review';
import type { Workplace } from './folders';
import { editsOf, isSameSession, sessionsIn, type KnownSession } from './session-edits';

/** Work that nobody has touched for this long is taken up again only by choice. It spans a weekend. */
export const STALE_AFTER_MS = 3 * 24 * 60 * 60_000;
const MOST_SESSIONS_READ = 8;

/** Something whose changes can be reviewed: a review that has begun, or a session that has none. */
export interface Work {
  review?: Summary;
  session?: SessionKey;
  /** How many files a session with no review has edited. */
  editedFiles?: number;
  activeAt: number;
}

/** A review with nothing in it yet. Callers with the same `key` get the same one. */
export function newReview(store: Store, root: string, key: string = randomUUID()): LiveReview {
  const live = new LiveReview(store, store.journal(store.claimSubject(`changes\0${root}\0${key}`)));
  live.journal.append((review) => (review.root ? [] : [{ type: 'review-opened', root }]));
  return live;
}

/** The review for work that had none. Callers that race to start it get the same one. */
export function firstReview(store: Store, root: string, session?: SessionKey): LiveReview {
  for (let attempt = 0; ; attempt++) {
    const live = newReview(store, root, [session?.agent, session?.session, attempt].join(' '));
    const summary = summarise(live.review);
    const owner = summary.work?.session;
    if (!summary.work || (isGoingOn(summary) && (!owner || isSameSession(owner, session))))
      return live;
  }
}

function reviewsIn(store: Store, { folders }: Workplace, session?: SessionKey): Summary[] {
  return store
    .list()
    .filter(
      ({ root, work }) => work && (folders.includes(root) || isSameSession(session, work.session)),
    );
}

export function isGoingOn({
  work,
  focus,
  verdict,
  unsent,
  unconfirmed,
  updatedAt,
}: Summary): boolean {
  if (work && focus !== 'documents' && (unsent > 0 || unconfirmed)) return true;
  // Without a snapshot or a session, nothing ties later changes to a review that was approved.
  const isOver = !work?.isTracked && !work?.session && verdict === 'approved';
  return !isOver && !work?.isStopped && Date.now() - updatedAt < STALE_AFTER_MS;
}

async function sessionWork(store: Store, known: KnownSession): Promise<Work[]> {
  const edits = await editsOf(store, known);
  const session = { agent: known.agent, session: known.session };
  const editedFiles = new Set(edits.map(({ file }) => file)).size;
  return editedFiles > 0 ? [{ session, editedFiles, activeAt: edits.at(-1)?.at ?? 0 }] : [];
}

/** All that goes on in a workplace, the most recently active first. */
export async function worksIn(
  store: Store,
  place: Workplace,
  { connectedOnly = false } = {},
): Promise<Work[]> {
  const reviews = reviewsIn(store, place);
  const sessions = sessionsIn(store, place.folders).filter(
    ({ activeAt, isConnected }) =>
      Date.now() - activeAt < STALE_AFTER_MS && (isConnected || !connectedOnly),
  );
  const works: Work[] = reviews.filter(isGoingOn).map((review) => {
    const own = sessions.find((known) => isSameSession(known, review.work?.session));
    return {
      review,
      session: review.work?.session,
      activeAt: Math.max(review.updatedAt, own?.activeAt ?? 0),
    };
  });
  const unreviewed = sessions.filter(
    (known) => !reviews.some(({ work }) => isSameSession(known, work?.session)),
  );
  for (const known of unreviewed.slice(0, MOST_SESSIONS_READ)) {
    // A snapshot that belongs to no agent covers whichever comes along.
    const isCovered = works.some(({ review }) => review && isUpForGrabs(store, review));
    if (!isCovered) works.push(...(await sessionWork(store, known)));
  }
  return works.sort((a, b) => b.activeAt - a.activeAt);
}

/** Tracked, and by no session that is still there: as after `/clear`, or "Start tracking". */
function isUpForGrabs(store: Store, { work, focus, verdict }: Summary): boolean {
  if (!work?.isTracked || (work.session && focus !== 'documents' && verdict === 'approved'))
    return false;
  return !work.session || store.sessions.get(work.session)?.isEnded === true;
}

/** The work that a request for review means. `caller` is the session that asks, if that is known. */
export async function findWork(
  store: Store,
  place: Workplace,
  caller?: SessionKey,
): Promise<Work | undefined> {
  if (!caller) {
    const works = await worksIn(store, place, { connectedOnly: true });
    return (
      works.find(({ review }) => review && review.focus !== 'documents' && review.unsent > 0) ??
      works[0]
    );
  }
  const reviews = reviewsIn(store, place, caller);
  const going = reviews.filter(isGoingOn);
  const review =
    reviews.find(({ work }) => isSameSession(caller, work?.session) && !work?.isStopped) ??
    going.find((summary) => isUpForGrabs(store, summary)) ??
    going.find(({ work }) => !work?.session);
  return { review, session: caller, activeAt: review?.updatedAt ?? 0 };
}
