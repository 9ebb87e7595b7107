import { computed, signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import type { Scope } from '../../src/core/model';
import { call } from './host';
import { keep } from './kept';
import { activeCard } from './layout';
import { review } from './review';

export interface Shortcut {
  /** By `KeyboardEvent.key`. */
  keys: Record<string, () => void>;
  does: string;
}

export interface TabKeyboard {
  shortcuts: Record<string, Shortcut[]>;
  escape: () => void;
  /** Gives the keyboard back to what is being read. */
  focus: () => void;
}

/** A tab that is loaded on demand sets this while it is on show. */
export const tabKeyboard = signal<TabKeyboard | undefined>(undefined);

/** Code can have threads before any changes are tracked, and they need a place too. */
export const hasChangesTab = computed(() => {
  const { changes, documents, threads } = review.value;
  return changes !== undefined || documents.length === 0 || threads.some(({ code }) => code);
});

/** Whether what is said of a file belongs on the Changes tab. */
export function isCodeFile(file: string | undefined): boolean {
  const isDocument = review.value.documents.some((known) => known.file === file);
  return file !== undefined && !isDocument && hasChangesTab.value;
}

const request = computed(() => `${review.value.isOnChanges} ${review.value.changes?.requestedAt}`);

/** A choice lasts until the next request for review. */
export const chosenTab = signal<{ request: string; isChanges: boolean } | undefined>(undefined);

export const isOnChangesTab = computed(() => {
  const { documents, isOnChanges } = review.value;
  const chosen = chosenTab.value?.request === request.value ? chosenTab.value : undefined;
  return documents.length === 0 || (hasChangesTab.value && (chosen?.isChanges ?? isOnChanges));
});

export function chooseTab({ isChanges }: { isChanges: boolean }): void {
  // Keys must not act on a card that is out of sight.
  if (isChanges !== isOnChangesTab.value) activeCard.value = undefined;
  chosenTab.value = { request: request.value, isChanges };
  keep({ tab: chosenTab.value });
}

/** The last request for the changes, while it runs or if it failed. */
export const opening = signal<{ scope?: Scope; problem?: string } | undefined>(undefined);

export function openChanges(scope?: Scope): void {
  const begun = (opening.value = { scope });
  const end = (problem?: string): void => {
    if (opening.value === begun) opening.value = problem === undefined ? undefined : { problem };
  };
  call('openChanges', { scope }).then(
    () => end(),
    (error: unknown) => end(describeError(error)),
  );
}

export function showChangesTab(): void {
  chooseTab({ isChanges: true });
  if (review.value.changes?.state === 'closed') openChanges();
}
