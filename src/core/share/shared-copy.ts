import { eventForDraft, hasContent, type Draft } from '../drafts';
import { SignoffError } from '../errors';
import { copySchema, type Copy } from '../export/copy';
import { isRecord } from '../json';
import type { ReviewView } from '../view';
import { authorName, colleague } from './names';
import { cutOffError, pack } from './packing';

export const UNNAMED_SENDER = 'Reviewer';

/** A copy for colleagues. In it "the person" is whoever has it open, so the sender gets a name. */
export function sharedAs(copy: Copy, name: string | undefined): Copy {
  const sharedBy = authorName(name, UNNAMED_SENDER);
  const threads = copy.view.threads.map((thread) => ({
    ...thread,
    asking: undefined,
    // What the agent did about it is between the sender and the agent.
    progress: undefined,
    messages: thread.messages.map((message) =>
      message.author.role === 'person' ? { ...message, author: colleague(sharedBy) } : message,
    ),
  }));
  const { id, title, round, nextRound, focus, documents, changes, checklist } = copy.view;
  const { answers, critiques } = copy.view;
  // Listed one by one, so that no link can show a verdict, a waiting agent or a request.
  const view: ReviewView = {
    id,
    title,
    round,
    nextRound,
    focus,
    documents,
    changes,
    checklist,
    answers,
    critiques,
    threads,
    drafts: [],
    savedDrafts: [],
    problems: [],
    verdict: null,
    isExport: true,
  };
  return { ...copy, sharedBy, view };
}

/** The copy as it is sent on, with `name` on all that has none yet. */
export function signedBy(copy: Copy, name: string): Copy {
  const log = copy.work.log.map((entry) => ({ ...entry, by: entry.by ?? name }));
  return { ...copy, work: { ...copy.work, log } };
}

/** Nothing that comes from a colleague may pass for the reader's own words, half-typed or not. */
export function withoutOwnWork(copy: Copy): Copy {
  const { log, drafts } = copy.work;
  const halfTyped = drafts.filter(hasContent).map((draft) => ({
    id: draft.id,
    at: draft.updatedAt,
    event: eventForDraft(draft, () => threadIdFor(draft)),
  }));
  const work = { ...copy.work, log: [...log, ...halfTyped], drafts: [] };
  return sharedAs(signedBy({ ...copy, work }, ''), copy.sharedBy);
}

/** The same before and after a draft is saved, so that it is imported once. */
export function threadIdFor(draft: Draft): string {
  return `c${draft.id.slice(0, 6)}`;
}

export function packCopy(copy: Copy): Promise<string> {
  return pack({ signoff: copy });
}

/** `undefined` if the payload is another program's. */
export function copyIn(payload: unknown): Copy | undefined {
  if (!isRecord(payload) || !isRecord(payload.signoff)) return undefined;
  const { v: version } = payload.signoff;
  if (typeof version === 'number' && version > 1)
    throw new SignoffError('bad-input', 'The link was made by a newer Signoff. Update this one.');
  const { data: copy } = copySchema.safeParse(payload.signoff);
  if (!copy) throw cutOffError();
  return withoutOwnWork(copy);
}
