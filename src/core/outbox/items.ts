import { isAnswerUnsent, type AnswerState } from '../answers';
import {
  isRejected,
  undeliveredDecisions,
  type Edit,
  type EditLog,
  type Review,
  type Thread,
} from '../model';
import { isWrittenOut } from '../rigs/written-out';
import { itemKey } from './keys';
import { lastReceipt, type Sendable } from './receipts';

/** Something that can go to the agent. A ruling on a finding is a version of its thread. */
export type Item = {
  /** Unique in the review. */
  key: string;
  file?: string;
  /** It goes along with a verdict, but is no reason to give one, and so is not counted. */
  isContext?: boolean;
} & (
  | { kind: 'thread'; thread: Thread }
  | { kind: 'answer'; answerKey: string; answer: AnswerState }
  | { kind: 'edit'; file: string; edits: Edit[] }
  | { kind: 'revert'; revert: Review['reverts'][number] }
);

/** Edits that follow on from each other become one, and one that was undone is none. */
export function withEdit(edits: Edit[], edit: Edit): Edit[] {
  const last = edits.at(-1);
  // Two windows can report the same save.
  if (edit.before === edit.after || last?.after === edit.after) return edits;
  if (last?.after !== edit.before) return [...edits, edit];
  return withEdit(edits.slice(0, -1), { before: last.before, after: edit.after });
}

export function unsentEdits(log: EditLog | undefined): Edit[] {
  return log?.edits.slice(lastReceipt(log)?.version ?? 0).reduce(withEdit, []) ?? [];
}

/** The reverts that the agent has not been told of, oldest first. Only these can be undone. */
export function unsentReverts({ reverts }: Review): Review['reverts'] {
  return reverts.filter((revert) => !lastReceipt(revert));
}

/** False for a thread that the person has closed, emptied or not yet answered. */
export function hasSomethingToSay({ kind, messages, deleted, resolved, finding }: Thread): boolean {
  if (deleted || resolved || finding?.ruling === 'undecided') return false;
  if (finding) return true;
  const needsNoWords = kind === 'delete' || kind === 'explain' || kind === 'replace';
  return messages.some(
    ({ author, text, images }, index) =>
      author.role !== 'agent' &&
      (text.trim() !== '' || images.length > 0 || (index === 0 && needsNoWords)),
  );
}

/** The round whose packet held a thread as it stands now. */
export function sentIn(thread: Thread): number | undefined {
  const receipt = lastReceipt(thread);
  return receipt?.version === thread.version ? receipt.round : undefined;
}

/** The round whose packet held a thread as it stands now, but was only copied and never confirmed. */
export function copiedIn({ receipts, version }: Thread): number | undefined {
  const last = receipts.at(-1);
  return last?.isUnconfirmed && last.version === version ? last.round : undefined;
}

export function isUnsent(thread: Thread): boolean {
  return hasSomethingToSay(thread) && sentIn(thread) === undefined;
}

export function threadItem(thread: Thread): Extract<Item, { kind: 'thread' }> {
  const { id, file } = thread;
  return {
    kind: 'thread',
    key: itemKey('thread', id),
    file,
    thread,
    isContext: isRejected(thread),
  };
}

export function revertItem(revert: Review['reverts'][number]): Extract<Item, { kind: 'revert' }> {
  return { kind: 'revert', key: itemKey('revert', revert.revert), file: revert.file, revert };
}

/**
 * Every item whose present version the agent has not been sent, going by the journal alone. This
 * includes the items of withdrawn documents. `outboxOf` in the app adds what the files tell.
 */
export function unsentItems(review: Review): Item[] {
  // What is typed on a request goes with its answer, or not at all.
  const answers = review.requests ? [] : [...review.answers];
  return [
    ...[...review.threads.values()].filter(isUnsent).map(threadItem),
    ...answers
      .filter(([, answer]) => isAnswerUnsent(answer))
      .map(([answerKey, answer]): Item => {
        // With no agent to tell, a rig is done once its values are in their files.
        const isContext = review.requester === undefined && isWrittenOut(answer.entries);
        const key = itemKey('answer', answerKey);
        return { kind: 'answer', key, file: answer.file, answerKey, answer, isContext };
      }),
    ...[...review.edits].flatMap(([file, log]): Item[] => {
      const edits = unsentEdits(log);
      return edits.length > 0 ? [{ kind: 'edit', key: itemKey('edit', file), file, edits }] : [];
    }),
    ...unsentReverts(review).map(revertItem),
  ];
}

/** All that a review has ever had for the agent, sent or not. */
export function sendablesOf(review: Review): [file: string | undefined, Sendable<unknown>][] {
  const items = [...review.threads.values(), ...review.answers.values(), ...review.reverts];
  return [
    ...items.map((item): [string | undefined, Sendable<unknown>] => [item.file, item]),
    ...review.edits,
  ];
}

/** The files that have something unsent, or in a packet that the agent has not confirmed. */
export function filesWithFeedback(review: Review): Set<string | undefined> {
  const rounds = new Set(undeliveredDecisions(review).map(({ round }) => round));
  return new Set([
    ...unsentItems(review).map(({ file }) => file),
    ...sendablesOf(review).flatMap(([file, item]) =>
      rounds.has(lastReceipt(item)?.round ?? 0) ? [file] : [],
    ),
  ]);
}

/**
 * The round in which a thread last asked for changes, if it would be sent again should the text
 * show that nothing came of it.
 */
export function askedIn(review: Review, thread: Thread): number | undefined {
  const round = sentIn(thread);
  if (round === undefined || !hasSomethingToSay(thread) || isRejected(thread)) return undefined;
  return isSettled(review, round) ? undefined : round;
}

/** An approval settles all that was asked in its round and before. */
export function isSettled({ decisions }: Review, round: number): boolean {
  return decisions.some((given) => given.round >= round && given.verdict === 'approved');
}

/** The reverts that the agent was told of before its latest request, and that no approval has settled. */
export function askedReverts(review: Review): Review['reverts'] {
  if (review.askedAfter < review.decisions.length) return [];
  return review.reverts.filter((revert) => {
    const round = lastReceipt(revert)?.round;
    return round !== undefined && !isSettled(review, round);
  });
}
