import { computed } from '@preact/signals';
import type { CodeRemark } from '../../src/core/files/spots';
import type { ChangedFileView } from '../../src/core/files/view';
import type { ThreadView } from '../../src/core/view';
import type { Card } from '../comments/cards';
import { drafts, type OpenDraft } from '../state/drafts';
import { passesFilter } from '../state/layout';
import { review } from '../state/review';
import { isCodeFile } from '../state/tabs';

/** A card of the Changes tab. One with no file is on the whole review. */
export interface CodeCard extends Card, CodeRemark {
  file?: string;
  /** The boxes that are open on its thread. */
  boxes: OpenDraft[];
}

const NO_FILES: ChangedFileView[] = [];

export const files = computed(() => review.value.changes?.files ?? NO_FILES);
export const fileIndexes = computed(() => new Map(files.value.map(({ file }, at) => [file, at])));

export function isSameList<Item>(a: Item[], b: Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function hasBox({ draft, boxes }: CodeCard): boolean {
  return draft !== undefined || boxes.length > 0;
}

/** So that a card of which nothing has changed is the same object, and is not drawn again. */
const known = new WeakMap<ThreadView | OpenDraft, CodeCard>();

function threadCard(thread: ThreadView, open: OpenDraft[]): CodeCard {
  const { id, kind, file, place, quote, near, code } = thread;
  const boxes = open.filter(({ target }) => target.type !== 'thread' && target.thread === id);
  const old = known.get(thread);
  if (old && isSameList(old.boxes, boxes)) return old;
  const [side, revision] = [code?.side ?? ('new' as const), code?.revision];
  const card = { id, kind, file, place, quote, near, side, revision, thread, boxes } as const;
  known.set(thread, card);
  return card;
}

function draftCard(draft: OpenDraft): CodeCard {
  const { id, target, placed } = draft;
  const { kind = 'comment', file, anchor, side } = target.type === 'thread' ? target : {};
  const card = known.get(draft) ?? {
    id,
    kind,
    file,
    anchor,
    ...placed,
    side: side ?? 'new',
    draft,
    boxes: [],
  };
  known.set(draft, card);
  return card;
}

/** In the file as it is now. -1 for a card on the whole file. */
function offsetOf({ side, place, near }: CodeCard): number {
  return (side === 'new' ? place?.start : undefined) ?? (near === undefined ? -1 : near - 0.5);
}

/** Those on the whole review, on files that are not listed, and then on each listed file in turn. */
export const codeCards = computed<CodeCard[]>(() => {
  const [{ threads }, open, indexes] = [review.value, drafts.value, fileIndexes.value];
  const isHere = ({ target }: OpenDraft): boolean =>
    target.type === 'thread'
      ? target.file === undefined || isCodeFile(target.file) || indexes.has(target.file)
      : // A reply whose thread was deleted meanwhile still needs somewhere to be seen.
        !threads.some(({ id }) => id === target.thread);
  // A document that is listed has its threads here too.
  const isOnTab = ({ code, file }: ThreadView): boolean =>
    code !== undefined || file === undefined || indexes.has(file);
  const indexOf = ({ file = '' }: CodeCard): number => indexes.get(file) ?? -1;
  return [
    ...threads
      .filter((thread) => isOnTab(thread) && passesFilter(thread))
      .map((thread) => threadCard(thread, open)),
    ...open.filter(isHere).map(draftCard),
  ].sort(
    (a, b) =>
      indexOf(a) - indexOf(b) ||
      (a.file ?? '').localeCompare(b.file ?? '') ||
      offsetOf(a) - offsetOf(b),
  );
});

export function groupedBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const cardsByFile = computed(() => groupedBy(codeCards.value, ({ file }) => file));

export function isListed(file: string | undefined): file is string {
  return file !== undefined && fileIndexes.value.has(file);
}

/** A file that only a draft is on, and that has left the list, is known only by its full name. */
export function pathOf(file: string): string {
  const named = cardsByFile.value.get(file)?.find(({ thread }) => thread)?.thread?.code?.path;
  return named ?? files.value[fileIndexes.value.get(file) ?? -1]?.path ?? file;
}
