import { computed, signal, type Signal } from '@preact/signals';
import { hasContent, type Draft, type DraftTarget } from '../../src/core/drafts';
import type { Placed, ReviewView } from '../../src/core/view';
import { unsentAnswers } from './answers';
import { call } from './host';
import { keep } from './kept';
import { activeCard } from './layout';
import { announcement, attempt, showToast } from './notices';
import { review } from './review';

/** A comment box. Its content is a signal of its own, so a keystroke redraws only that box. */
export interface OpenDraft {
  id: string;
  target: DraftTarget;
  content: Signal<Draft>;
  placed: Placed;
}

export const drafts = signal<OpenDraft[]>([]);
/** The box that should take the keyboard. */
export const draftToFocus = signal<string | undefined>(undefined);
/** Boxes that were closed here, which a late snapshot must not bring back. */
const closed = new Set<string>();

/** What a verdict would send: the threads that are due, boxes with something in them, answers, edits and reverts. */
export const unsentCount = computed(() => {
  const { threads, documents, changes } = review.value;
  const unsent = new Set(
    threads.filter(({ due, finding }) => due && finding?.ruling !== 'rejected').map(({ id }) => id),
  );
  for (const { id, target, content } of drafts.value) {
    if (hasContent(content.value)) unsent.add(target.type === 'thread' ? id : target.thread);
  }
  const edits = documents.filter(({ edited }) => edited).length + (changes?.edited ?? 0);
  return unsent.size + unsentAnswers.value.size + edits + (changes?.reverts.length ?? 0);
});

function newId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join('');
}

function add(draft: Draft, placed: Placed): OpenDraft {
  const open = { id: draft.id, target: draft.target, content: signal(draft), placed };
  drafts.value = [...drafts.value, open];
  return open;
}

function persist(draft?: Draft): void {
  keep({ drafts: drafts.value.map(({ content }) => content.value).filter(hasContent) });
  if (draft) attempt(call('keepDraft', draft));
}

function close(id: string): void {
  closed.add(id);
  drafts.value = drafts.value.filter((open) => open.id !== id);
  if (activeCard.value === id) activeCard.value = undefined;
  persist();
}

function start(content: Omit<Draft, 'id' | 'updatedAt'>, placed: Placed): void {
  const draft = { ...content, id: newId(), updatedAt: Date.now() };
  focusDraft(add(draft, placed));
  persist(draft);
}

function focusDraft({ id, target }: OpenDraft): void {
  activeCard.value = target.type === 'thread' ? id : target.thread;
  draftToFocus.value = id;
}

/** Gives the keyboard back to a box that has moved, unless it has closed or another is to have it. */
export function refocusDraft(id: string): void {
  if (!closed.has(id)) draftToFocus.value ??= id;
}

/** Opens a box, or goes to the one that is open for the same thing. Empty ones elsewhere close. */
export function openDraft(
  target: DraftTarget,
  { text = '', images = [] as string[], placed = {} } = {},
): void {
  const existing = drafts.value.find(
    (open) => JSON.stringify(open.target) === JSON.stringify(target),
  );
  if (existing) return focusDraft(existing);
  for (const open of drafts.value) if (!hasContent(open.content.value)) discardDraft(open);
  start({ target, text, original: text, images }, placed);
}

export function changeDraft(
  { content }: OpenDraft,
  changes: Partial<Pick<Draft, 'text' | 'images'>>,
): void {
  content.value = { ...content.value, ...changes, updatedAt: Date.now() };
  persist(content.value);
}

export function discardDraft({ id, content, placed }: OpenDraft): void {
  const draft = content.value;
  close(id);
  attempt(call('discardDraft', { id }));
  if (hasContent(draft)) showToast({ text: 'Draft discarded.', undo: () => start(draft, placed) });
}

/** The box closes only once the host has the words on disk. */
export async function saveDraft({ id, content }: OpenDraft): Promise<void> {
  await call('saveDraft', content.value);
  close(id);
  announcement.value = 'Saved.';
}

/** Adds a remark whose words are given, with no box. */
export async function addComment(target: DraftTarget, text: string): Promise<void> {
  await call('saveDraft', {
    id: newId(),
    target,
    text,
    original: '',
    images: [],
    updatedAt: Date.now(),
  });
  announcement.value = 'Added a comment.';
}

/** Takes in the host's drafts and their places. What is being typed here stays as it is. */
export function syncDrafts(view: ReviewView): void {
  const saved = new Set(view.savedDrafts);
  for (const { id, content, placed } of drafts.value.filter((open) => saved.has(open.id))) {
    const draft = content.value;
    close(id);
    // A verdict given elsewhere took the draft along, and the person has typed on since.
    // Rulings that were typed in it are no part of any message.
    const isWhole =
      /\[\s*\w+\s+C\d/i.test(draft.text) ||
      view.threads.some(({ messages }) => messages.some(({ text }) => text === draft.text));
    if (!isWhole) start(draft, placed);
  }
  for (const { place, quote, near, ...draft } of view.drafts) {
    const known = drafts.value.find(({ id }) => id === draft.id);
    const placed = { place, quote, near };
    if (!known) {
      if (!closed.has(draft.id) && hasContent(draft)) add(draft, placed);
    } else if (JSON.stringify(known.placed) !== JSON.stringify(placed)) {
      drafts.value = drafts.value.map((open) => (open === known ? { ...open, placed } : open));
    }
  }
}

/** Starts from the host's drafts, and from the page's own copies where those are newer. */
export function restoreDrafts(copies: Draft[], view: ReviewView): void {
  syncDrafts(view);
  for (const copy of copies.filter(({ id }) => !view.savedDrafts.includes(id))) {
    const stored = view.drafts.find(({ id }) => id === copy.id);
    if (stored && stored.updatedAt >= copy.updatedAt) continue;
    const open =
      drafts.value.find(({ id }) => id === copy.id) ??
      add(copy, { place: stored?.place, quote: stored?.quote });
    changeDraft(open, copy);
  }
}

/** For a host that may have missed what was typed last. */
export function resendDrafts(): void {
  for (const { content } of drafts.value) if (hasContent(content.value)) persist(content.value);
}
