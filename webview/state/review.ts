import { computed, signal } from '@preact/signals';
import type { Snapshot } from '../../src/core/protocol';
import { neededRevisions, type DocumentView, type ReviewView } from '../../src/core/view';

const NO_REVIEW: ReviewView = {
  id: '',
  title: '',
  round: 1,
  verdict: null,
  nextRound: 1,
  documents: [],
  isOnChanges: false,
  threads: [],
  drafts: [],
  savedDrafts: [],
  problems: [],
};

export const review = signal(NO_REVIEW);
export const texts = signal<Record<string, string>>({});
export const chosenFile = signal<string | undefined>(undefined);

export const shownDocument = computed<DocumentView | undefined>(() => {
  const { documents } = review.value;
  return documents.find(({ file }) => file === chosenFile.value) ?? documents[0];
});
export const shownFile = computed(() => shownDocument.value?.file ?? '');

export function applySnapshot({ view, texts: added }: Snapshot): void {
  const known = { ...texts.value, ...added };
  const needed = new Set(neededRevisions(view));
  texts.value = Object.fromEntries(
    Object.entries(known).filter(([revision]) => needed.has(revision)),
  );
  // A thread that has not changed stays the same object, so that its card is not drawn again.
  const before = new Map(review.value.threads.map((thread) => [thread.id, thread]));
  const threads = view.threads.map((thread) => {
    const old = before.get(thread.id);
    return old && JSON.stringify(old) === JSON.stringify(thread) ? old : thread;
  });
  review.value = { ...view, threads };
}
