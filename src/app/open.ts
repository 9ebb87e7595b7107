import { isSameChecklist } from '../core/checklist/fold';
import { SignoffError } from '../core/errors';
import type { EventOf, ReviewEvent } from '../core/events';
import {
  isAbout,
  undeliveredDecisions,
  visibleThreads,
  type Decision,
  type Focus,
  type Thread,
} from '../core/model';
import { filesWithFeedback } from '../core/outbox/items';
import type { WindowPresence } from '../store/presence';
import type { Store } from '../store/store';
import { canonicalPath, displayPath, innermostFolder, repositoryRoot } from '../workspace/paths';
import { readTextFile } from '../workspace/text-file';
import { restampEvents } from './checklist/stamps';
import { unsavedDrafts } from './comments';
import { versionOf } from './live-document';
import { LiveReview } from './live-review';
import { importPlancComments } from './planc-import';
import { noticeRename } from './renames';
import { hasPacket } from './stored-packets';
import { hasCodeChanged } from './thread-states/progress';

/** Set in a window's terminals, so that an agent's reviews open where the agent runs. */
export const WINDOW_VARIABLE = 'SIGNOFF_WINDOW';

/** The folder that paths are relative to: an open one, else the repository, else `cwd` itself. */
export function workspaceRoot(store: Store, cwd: string): string {
  const folder = canonicalPath(cwd);
  const open = store.presence.windows().flatMap(({ folders }) => folders);
  return innermostFolder(open, folder) ?? repositoryRoot(folder) ?? folder;
}

/**
 * Starts a review of the files, or goes on with the one that any of them has, or adds them to the
 * review `into`. Nothing is stored unless every file can be read.
 */
export function openReview(store: Store, names: string[], cwd: string, into?: string): LiveReview {
  const idOf = (files: [string, ...string[]]): string =>
    files.map((file) => store.reviewOfSubject(file)).find(Boolean) ?? store.claimSubject(files[0]);
  return openDocuments(store, names, cwd, into ?? idOf).live;
}

/** The same, in the review `into` or in the one that it chooses. `revisions` are the texts that were read. */
export function openDocuments(
  store: Store,
  names: string[],
  cwd: string,
  into: string | ((files: [string, ...string[]]) => string),
): { live: LiveReview; revisions: Record<string, string> } {
  const root = workspaceRoot(store, cwd);
  const files = [...new Set(names.map((name) => canonicalPath(name, cwd)))];
  const texts = files.map((file) => ({
    file,
    text: readTextFile(file, displayPath(root, file) || file).text,
  }));
  const [first, ...rest] = files;
  if (first === undefined) throw new SignoffError('usage', 'Name a file to review.');

  const isNamed = typeof into === 'string';
  if (!isNamed) for (const { file, text } of texts) noticeRename(store, root, file, text);
  const id = isNamed ? into : into([first, ...rest]);
  const live = new LiveReview(store, isNamed ? store.existingJournal(id) : store.journal(id));
  const revisions = Object.fromEntries(
    texts.map(({ file, text }) => [file, store.blobs.putText(text)]),
  );
  live.journal.append((review) => {
    const opened: ReviewEvent[] = review.root ? [] : [{ type: 'review-opened', root }];
    const known = new Map(review.documents.map(({ file, revision }) => [file, revision]));
    const changed = texts.filter(({ file, text }) =>
      live.isRevised(file, known.get(file), versionOf(text)),
    );
    return [...opened, ...changed.map(({ file, text }) => live.revisedEvent(file, text))];
  });
  for (const file of files) store.assignSubject(file, id);
  for (const { file, text } of texts) importPlancComments(live, file, text);
  return { live, revisions };
}

/** The window whose terminal started the caller, else the one with its folder, else the last focused. */
export function chooseWindow(
  windows: WindowPresence[],
  startedFrom: string | undefined,
  cwd: string,
): WindowPresence | undefined {
  const byFocus = windows.toSorted((a, b) => b.focusedAt - a.focusedAt);
  const folder = innermostFolder(
    byFocus.flatMap(({ folders }) => folders),
    cwd,
  );
  return (
    byFocus.find(({ id }) => id === startedFrom) ??
    byFocus.find(({ folders }) => folder !== undefined && folders.includes(folder)) ??
    byFocus[0]
  );
}

export function reviewingWindow(store: Store, cwd: string): WindowPresence | undefined {
  return chooseWindow(store.presence.windows(), process.env[WINDOW_VARIABLE], canonicalPath(cwd));
}

export function windowFor(store: Store, cwd: string): string | undefined {
  return reviewingWindow(store, cwd)?.id;
}

type Request = Omit<EventOf<'review-requested'>, 'type'>;

/** Begins a round if none is open, and has `window` show the review. */
export function requestReview(live: LiveReview, request: Request = {}): void {
  live.journal.append(() => requestEvents(live, request));
}

export function requestEvents(live: LiveReview, request: Request): ReviewEvent[] {
  // Left out for documents, which is how every version reads it.
  const subject = request.subject === 'documents' ? undefined : request.subject;
  // A round begins on the texts as they are, with the bookkeeping that was done since the last.
  const caughtUp = live.review.roundOpen ? [] : live.revisionEvents({ withBookkeeping: true });
  return [...caughtUp, ...restampEvents(live), { type: 'review-requested', ...request, subject }];
}

/** Whether a verdict was given on what is there now. For changes, these must have been listed. */
export function stillApplies(live: LiveReview, decision: Decision): boolean {
  switch (decision.focus) {
    case 'documents':
      return isAbout(decision, live.review);
    case 'changes':
      return hasCodeChanged(live, decision) !== true;
    case 'checklist':
      return isSameChecklist(decision.checklist, live.review.checklist);
  }
}

/** None if a packet is lost: a new request then makes all that they held unsent again. */
function deliverableDecisions({ review, store }: LiveReview): Decision[] {
  const undelivered = undeliveredDecisions(review);
  return undelivered.every((decision) => hasPacket(store, decision)) ? undelivered : [];
}

/**
 * The verdicts that already answer a request for review: given on these very texts, and never
 * collected, as when the caller that first asked timed out.
 */
export function standingDecisions(live: LiveReview, focus: Focus = 'documents'): Decision[] {
  const { review } = live;
  const last = review.decisions.at(-1);
  const undelivered = deliverableDecisions(live);
  const isAnswer = last?.focus === focus && undelivered.at(-1) === last;
  return !review.roundOpen && isAnswer && stillApplies(live, last) ? undelivered : [];
}

/** The verdicts that are still to be delivered. An approval does not cover text that came after it. */
export function collectableDecisions(live: LiveReview): Decision[] {
  try {
    live.recordRevisions();
    if (live.review.checklist) live.journal.append(() => restampEvents(live));
  } catch (error) {
    // Feedback can be handed over from a store that cannot be written. An approval needs the check.
    if (deliverableDecisions(live).at(-1)?.verdict !== 'changes-requested') throw error;
  }
  const undelivered = deliverableDecisions(live);
  const last = undelivered.at(-1);
  return last?.verdict === 'approved' && !stillApplies(live, last) ? [] : undelivered;
}

/**
 * Takes out of a review the files that the agent no longer names, unless something is still to be
 * settled in them. They come back, with their threads, when they are named again.
 */
export function withdrawOthers(live: LiveReview, names: string[], cwd: string): void {
  const named = new Set(names.map((name) => canonicalPath(name, cwd)));
  if (live.store.presence.callerOf(live.review.id)) return;
  const drafted = new Set(
    unsavedDrafts(live).map(({ target }) => target.type === 'thread' && target.file),
  );
  live.journal.append((review) => {
    const withFeedback = filesWithFeedback(review);
    return review.documents.flatMap(({ file }): ReviewEvent[] => {
      const isOpen = (thread: Thread): boolean =>
        thread.file === file && !thread.resolved && live.document(file)?.onDisk !== undefined;
      const stays =
        named.has(file) ||
        drafted.has(file) ||
        withFeedback.has(file) ||
        visibleThreads(review).some(isOpen);
      return stays ? [] : [{ type: 'document-withdrawn', file }];
    });
  });
}
