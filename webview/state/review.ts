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
  focus: 'documents',
  answers: [],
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
  const threads = reusing(review.value.threads, view.threads, ({ id }) => id);
  const changes = view.changes && {
    ...view.changes,
    files: reusing(review.value.changes?.files ?? [], view.changes.files, ({ file }) => file),
  };
  review.value = { ...view, threads, changes };
}

/** What has not changed stays the same object, so that it is not drawn again. */
function reusing<Item>(before: Item[], now: Item[], keyOf: (item: Item) => string): Item[] {
  const known = new Map(before.map((item) => [keyOf(item), item]));
  const items = now.map((item) => {
    const old = known.get(keyOf(item));
    return old && JSON.stringify(old) === JSON.stringify(item) ? old : item;
  });
  const isSame = items.length === before.length && items.every((item, at) => item === before[at]);
  return isSame ? before : items;
}
