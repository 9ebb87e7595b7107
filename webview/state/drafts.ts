import { computed, signal, type Signal } from '@preact/signals';
import { hasContent, type Draft, type DraftTarget } from '../../src/core/drafts';
import { itemKey, unsentKeys } from '../../src/core/outbox/keys';
import type { Placed, ReviewView } from '../../src/core/view';
import { pendingAnswers } from './answers';
import { call } from './host';
import { keep, keepNow } from './kept';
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
/** Boxes whose words the host may not have. Any other follows what is typed in another page. */
const unconfirmed = new Set<string>();
let lastTyped: Draft | undefined;

/** A host can confirm words in the very moment that a verdict elsewhere takes the ones before. */
const JUST_NOW_MS = 2000;

/** The size of the host's outbox, with what is typed or set here and has not reached the host yet. */
export const unsentCount = computed(() => {
  const pending = pendingAnswers.value.map((key) => ({ key: itemKey('answer', key) }));
  const boxes = drafts.value.map(({ content }) => content.value);
  return unsentKeys([...(review.value.outbox ?? []), ...pending], boxes).size;
});

/** How many of those only a request for changes would send. */
export const toCheckCount = computed(() => {
  const typed = unsentKeys(
    [],
    drafts.value.map(({ content }) => content.value),
  );
  return (review.value.outbox ?? []).filter(({ key, isToCheck }) => isToCheck && !typed.has(key))
    .length;
});

function newId(): string {
  return [...crypto.getRandomValues(new Uint32Array(2))].map((part) => part.toString(36)).join('');
}

function add(draft: Draft, placed: Placed): OpenDraft {
  const open = { id: draft.id, target: draft.target, content: signal(draft), placed };
  drafts.value = [...drafts.value, open];
  return open;
}

function keepCopies(): void {
  const contents = drafts.value.map(({ content }) => content.value);
  keep({ drafts: contents.filter((draft) => unconfirmed.has(draft.id) && hasContent(draft)) });
}

async function persist({ id, content }: OpenDraft): Promise<void> {
  const draft = content.value;
  unconfirmed.add(id);
  keepCopies();
  if ((await call('keepDraft', draft)) === false || content.value !== draft) return;
  unconfirmed.delete(id);
  keepCopies();
}

function close(id: string): void {
  closed.add(id);
  drafts.value = drafts.value.filter((open) => open.id !== id);
  if (activeCard.value === id) activeCard.value = undefined;
  unconfirmed.delete(id);
  keepCopies();
  // A copy that outlived the page would come back as a draft of its own.
  keepNow();
}

function start(content: Omit<Draft, 'id' | 'updatedAt'>, placed: Placed): void {
  const draft = { ...content, id: newId(), updatedAt: Date.now() };
  const open = add(draft, placed);
  focusDraft(open);
  attempt(persist(open));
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
  open: OpenDraft,
  changes: Partial<Pick<Draft, 'text' | 'images'>>,
): void {
  const { content } = open;
  // Later than what it changes, even if that came from a device whose clock is ahead.
  const updatedAt = Math.max(Date.now(), content.value.updatedAt + 1);
  content.value = lastTyped = { ...content.value, ...changes, updatedAt };
  attempt(persist(open));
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

/** For a draft that was saved elsewhere, as by a verdict, while the person had typed on here. */
function keepRest(draft: Draft, placed: Placed, { threads }: ReviewView): void {
  // Rulings that were typed in it are no part of any message.
  const isWhole =
    /\[\s*\w+\s+C\d/i.test(draft.text) ||
    threads.some(({ messages }) => messages.some(({ text }) => text === draft.text));
  if (!isWhole) start(draft, placed);
}

/** Takes in the host's drafts and their places. What is being typed here stays as it is. */
export function syncDrafts(view: ReviewView): void {
  const [saved, stored] = [new Set(view.savedDrafts), new Set(view.drafts.map(({ id }) => id))];
  for (const { id, content, placed } of drafts.value) {
    const draft = content.value;
    const isAhead = unconfirmed.has(id);
    const isJustTyped = lastTyped === draft && Date.now() - draft.updatedAt < JUST_NOW_MS;
    if (saved.has(id)) {
      close(id);
      if (isAhead || isJustTyped) keepRest(draft, placed, view);
    } else if (!stored.has(id) && !isAhead && hasContent(draft)) {
      close(id);
      showToast({
        text: 'A draft was discarded in another page.',
        undo: () => start(draft, placed),
      });
    }
  }
  for (const { place, quote, near, ...draft } of view.drafts) {
    const known = drafts.value.find(({ id }) => id === draft.id);
    const placed = { place, quote, near };
    if (!known) {
      if (!closed.has(draft.id) && hasContent(draft)) add(draft, placed);
      continue;
    }
    if (!unconfirmed.has(draft.id) && draft.updatedAt > known.content.value.updatedAt)
      known.content.value = draft;
    if (JSON.stringify(known.placed) !== JSON.stringify(placed))
      drafts.value = drafts.value.map((open) => (open === known ? { ...open, placed } : open));
  }
}

/** Starts from the host's drafts, and from the page's own copies where those are newer. */
export function restoreDrafts(copies: Draft[], view: ReviewView): void {
  syncDrafts(view);
  for (const copy of copies) {
    const stored = view.drafts.find(({ id }) => id === copy.id);
    if (view.savedDrafts.includes(copy.id)) keepRest(copy, {}, view);
    else if (!stored || stored.updatedAt < copy.updatedAt) {
      const open =
        drafts.value.find(({ id }) => id === copy.id) ??
        add(copy, { place: stored?.place, quote: stored?.quote });
      changeDraft(open, copy);
    }
  }
}

/** For a host that may have missed what was typed last. */
export function resendDrafts(): void {
  for (const open of drafts.value) if (unconfirmed.has(open.id)) attempt(persist(open));
}
