import fs from 'node:fs';
import { answerViews } from '../core/answers';
import { mayHaveChecks } from '../core/checklist/plan-headings';
import { checklistView } from '../core/checklist/view';
import { isMarkdownPath } from '../core/markdown/title';
import {
  currentRound,
  deliveryOf,
  isCode,
  nextRound,
  titleOf,
  undeliveredDecisions,
  visibleThreads,
} from '../core/model';
import { copiedIn, sentIn } from '../core/outbox/items';
import type { DocumentView, ReviewView, ThreadView } from '../core/view';
import { encodingNotice } from '../workspace/text-file';
import { changedSince, outgrownApproval } from './approved-documents';
import { changesView, codePlace } from './changes/view';
import { unsavedDrafts } from './comments';
import { damageNotices } from './damage';
import { draftingView } from './drafting/status';
import { looksLikeNewTask } from './fresh-start';
import { replacementNotices } from './submissions';
import type { LiveDocument } from './live-document';
import type { LiveReview } from './live-review';
import { stillApplies } from './open';
import { entriesOf, outboxOf, type OutboxItem } from './outbox/outbox';
import { postedLabel } from './pull-requests/posted';
import { requestsView } from './requests/view';
import { conflictNotice } from './seen';
import { progressOf } from './thread-states/progress';

/** With `onlyIn`, only those of that file. */
export function threadViews(
  live: LiveReview,
  onlyIn?: string,
  outbox = outboxOf(live),
): ThreadView[] {
  const items = new Map(
    outbox.flatMap((item) => (item.kind === 'thread' ? [[item.thread, item]] : [])),
  );
  const threads = visibleThreads(live.review).filter(({ file }) => (onlyIn ?? file) === file);
  return threads.map((thread) => {
    const { id, kind, file, element, finding, messages, resolved } = thread;
    const item = items.get(thread);
    const placed = live.place(thread);
    const code = isCode(live.review, file) ? codePlace(live, thread, placed) : undefined;
    return {
      id,
      kind,
      file,
      ...placed,
      element,
      finding: finding && { ...finding },
      asking: live.asking.get(id),
      code,
      messages,
      posted: postedLabel(live.review, thread),
      resolved,
      sentIn: sentIn(thread) ?? (item ? undefined : copiedIn(thread)),
      progress: item ? item.progress : progressOf(live, thread),
      due: item !== undefined,
    };
  });
}

/** `delivering` is true while this process is still trying to hand over the last verdict. */
export function buildView(live: LiveReview, delivering: boolean): ReviewView {
  const { review } = live;
  const caller = live.store.presence.callerOf(review.id);
  const { round, verdict } = currentRound(review);
  const outbox = outboxOf(live);
  return {
    id: review.id,
    title: titleOf(review),
    round,
    verdict,
    nextRound: nextRound(review),
    documents: live.documents.map((document) => documentView(live, document, outbox)),
    changes: changesView(live),
    checklist: checklistView(review, (revision) => live.textOf(revision)),
    requests: requestsView(live),
    drafting: draftingView(live),
    focus: review.focus,
    requestedAt: review.request?.at,
    answers: answerViews(review.answers),
    threads: threadViews(live, undefined, outbox),
    outbox: entriesOf(outbox),
    critiques: review.critiques,
    drafts: unsavedDrafts(live).map((draft) => ({
      ...draft,
      ...(draft.target.type === 'thread' && live.place(draft.target)),
    })),
    savedDrafts: [...review.savedDrafts],
    waiting: caller && {
      name: caller.name,
      modes: caller.modes,
      confirmsInTerminal: caller.confirmsInTerminal,
    },
    outcome: outcomeOf(live, delivering),
    looksLikeNewTask: looksLikeNewTask(live) || undefined,
    continuedIn: review.continuedIn,
    problems: [
      ...damageNotices(live),
      ...replacementNotices(review),
      ...live.sources.filter(({ hasConflict }) => hasConflict).map(conflictNotice),
    ],
  };
}

function documentView(
  live: LiveReview,
  document: LiveDocument,
  outbox: OutboxItem[],
): DocumentView {
  const { file, path, current, problem, onDisk, unsaved } = document;
  live.remember(current);
  const guessed = onDisk?.guessedEncoding;
  const approval = outgrownApproval(live, file, document.saved);
  const notices = [
    approval && `${path} has ${changedSince(approval)}.`,
    guessed && encodingNotice(path, guessed),
  ];
  return {
    file,
    path,
    revision: current.revision,
    rounds: live.review.decisions.flatMap(({ round, revisions }) => {
      const revision = revisions[file];
      return revision === undefined ? [] : [{ round, revision }];
    }),
    notice: problem
      ? `${fs.existsSync(file) ? problem : `${path} was deleted or moved.`} This is its last text.`
      : notices.filter(Boolean).join(' ') || undefined,
    hasChecks: !live.review.checklist && isMarkdownPath(file) && mayHaveChecks(current.text),
    edited: outbox.some((item) => item.kind === 'edit' && item.file === file),
    unsaved:
      unsaved !== undefined && unsaved.revision !== unsaved.base.revision && !document.hasConflict,
  };
}

function outcomeOf(live: LiveReview, delivering: boolean): ReviewView['outcome'] {
  const { review } = live;
  const last = review.decisions.at(-1);
  if (!last || (review.roundOpen && !undeliveredDecisions(review).includes(last))) return undefined;
  const { round, verdict, reason } = last;
  return {
    round,
    verdict,
    reason,
    delivery: deliveryOf(last),
    delivering,
    outgrown: verdict === 'approved' && !stillApplies(live, last),
  };
}
