import { computed, signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import type { Focus, Scope } from '../../src/core/model';
import { isPagePath } from '../../src/core/pages/paths';
import { call } from './host';
import { keep } from './kept';
import { activeCard, showsSource } from './layout';
import { review, shownFile } from './review';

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
  const { changes, checklist, documents, threads } = review.value;
  const hasNothingElse = documents.length === 0 && !checklist;
  return changes !== undefined || hasNothingElse || threads.some(({ code }) => code);
});

/** Whether what is said of a file belongs on the Changes tab. */
export function isCodeFile(file: string | undefined): boolean {
  const isDocument = review.value.documents.some((known) => known.file === file);
  return file !== undefined && !isDocument && hasChangesTab.value;
}

/** There is one kind of tab for each thing that a round can be about. */
export type TabName = Focus;

const presentTabs = computed(() => {
  const { documents, checklist } = review.value;
  const tabs: (TabName | false | undefined)[] = [
    documents.length > 0 && 'documents',
    hasChangesTab.value && 'changes',
    checklist && 'checklist',
  ];
  return tabs.filter(Boolean) as TabName[];
});

const request = computed(() => `${review.value.focus} ${review.value.requestedAt}`);

/** A choice lasts until the next request for review. */
export const chosenTab = signal<{ request: string; name: TabName } | undefined>(undefined);

export const shownTab = computed<TabName>(() => {
  const chosen = chosenTab.value?.request === request.value ? chosenTab.value.name : undefined;
  const wanted = [chosen, review.value.focus, ...presentTabs.value];
  return wanted.find((name) => name && presentTabs.value.includes(name)) ?? 'changes';
});

/** An agent's page is on show, and not its source. */
export const isOnPage = computed(
  () => shownTab.value === 'documents' && isPagePath(shownFile.value) && !showsSource.value,
);
export const isOnDocumentTab = computed(() => shownTab.value === 'documents' && !isOnPage.value);

export function chooseTab(name: TabName): void {
  // Keys must not act on a card that is out of sight.
  if (name !== shownTab.value) activeCard.value = undefined;
  chosenTab.value = { request: request.value, name };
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
  chooseTab('changes');
  if (review.value.changes?.state === 'closed') openChanges();
}
