import { randomUUID } from 'node:crypto';
import type { Review, SessionKey } from '../../core/model';
import { isSameSession, sessionKeyOf } from '../../core/session-keys';
import { summarise, type Summary } from '../../core/summary';
import type { Store } from '../../store/store';
import { LiveReview } from '../live-review';
import { isAnothers, type Asker } from '../ownership';
import { carriesOn } from '../succession';
import type { Workplace } from './folders';
import { editsOf, sessionsIn, type KnownSession } from './session-edits';
import { isElsewhere } from './work-tree';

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
  /** Who asks for its review, if anyone does. */
  caller?: Asker;
}

/** A review with nothing in it yet. Callers with the same `key` get the same one. */
export function newReview(store: Store, root: string, key: string = randomUUID()): LiveReview {
  const live = new LiveReview(store, store.journal(store.claimSubject(`changes\0${root}\0${key}`)));
  live.journal.append((review) => (review.root ? [] : [{ type: 'review-opened', root }]));
  return live;
}

/** The review for work that had none. Callers that race to start it get the same one. */
export function firstReview(
  store: Store,
  place: Workplace,
  { session, caller }: Partial<Work> = {},
): LiveReview {
  for (let attempt = 0; ; attempt++) {
    const live = newReview(
      store,
      place.root,
      [session?.agent, session?.session, attempt].join(' '),
    );
    const summary = summarise(live.review);
    const owner = summary.work?.session;
    const isFree = !owner || isSameSession(owner, session);
    if (
      !summary.work ||
      (isGoingOn(summary) && isFree && isOpenTo(store, live.review, place, caller))
    )
      return live;
  }
}

/** Whether a review can take the changes in `place`, for `caller` if one asks. */
export function isOpenTo(store: Store, review: Review, place: Workplace, caller?: Asker): boolean {
  return !isElsewhere(review, place) && !(caller && isAnothers(store, review, caller));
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
  const sessions = sessionsIn(store, place.folders).filter(
    ({ activeAt, isConnected }) =>
      Date.now() - activeAt < STALE_AFTER_MS && (isConnected || !connectedOnly),
  );
  const reviews = reviewsIn(store, place)
    .filter(
      (summary) =>
        isGoingOn(summary) || sessions.some((known) => isSameSession(known, summary.work?.session)),
    )
    .filter(({ id }) => isOpenTo(store, store.journal(id).review, place));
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
    const isCovered = works.some(({ review }) => review && isUpForGrabs(store, review, known));
    if (!isCovered) works.push(...(await sessionWork(store, known)));
  }
  return works.sort((a, b) => b.activeAt - a.activeAt);
}

/** Tracked, by no session or by one that `taker` carries on: as after "Start tracking", or `/clear`. */
function isUpForGrabs(store: Store, { work, focus, verdict }: Summary, taker: SessionKey): boolean {
  if (!work?.isTracked || (work.session && focus !== 'documents' && verdict === 'approved'))
    return false;
  return (
    !work.session ||
    (!isSameSession(work.session, taker) && carriesOn(store.sessions, work.session, taker))
  );
}

/** The work that a request for review means. */
export async function findWork(
  store: Store,
  place: Workplace,
  caller?: Asker,
): Promise<Work | undefined> {
  const session = sessionKeyOf(caller);
  const isOpen = ({ id }: Summary): boolean =>
    isOpenTo(store, store.journal(id).review, place, caller);
  if (!session) {
    const isOwnAgent = (work: Work): boolean =>
      (caller?.agent ?? work.session?.agent) === (work.session?.agent ?? caller?.agent);
    const works = (await worksIn(store, place, { connectedOnly: true })).filter(
      (work) => isOwnAgent(work) && (!caller?.agent || !work.review || isOpen(work.review)),
    );
    const work =
      works.find(({ review }) => review && review.focus !== 'documents' && review.unsent > 0) ??
      works[0];
    return caller ? { activeAt: 0, ...work, caller } : work;
  }
  const reviews = reviewsIn(store, place, session);
  const going = reviews.filter(isGoingOn);
  const review =
    reviews
      .filter(({ work }) => isSameSession(session, work?.session) && !work?.isStopped)
      .find(isOpen) ??
    going.filter((summary) => isUpForGrabs(store, summary, session)).find(isOpen) ??
    // Feedback that its session never collected goes to the one that carries it on.
    going.filter(({ work, unconfirmed }) => !work?.session || unconfirmed).find(isOpen);
  return { review, session, caller, activeAt: review?.updatedAt ?? 0 };
}
