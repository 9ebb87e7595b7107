import { computed, signal } from '@preact/signals';
import type { AnswerEntry } from '../../src/core/answers';
import { CHECKLIST_KEY } from '../../src/core/checklist/keys';
import {
  byCategory,
  resultOf,
  storedChecklist,
  tallyOf,
  type Check,
  type Checklist,
  type Result,
} from '../../src/core/checklist/model';
import { answerOf, patchEntry } from '../state/answers';
import { review, texts } from '../state/review';

export const FILTERS = ['all', 'open', 'failed', 'passed', 'skipped'] as const;
export type Filter = (typeof FILTERS)[number];

export const filter = signal<Filter>('all');
export const query = signal('');
export const showsCoverage = signal(false);
/** The id of the check that keys act on. */
export const activeCheck = signal<string | undefined>(undefined);
/** The checks whose details the person has opened or folded. */
const unfolded = signal<ReadonlyMap<string, boolean>>(new Map());
/** The checks whose note box has been asked for. */
export const noting = signal<ReadonlySet<string>>(new Set());

export const view = computed(() => review.value.checklist);
const revision = computed(() => view.value?.revision);
const text = computed(() => texts.value[revision.value ?? '']);
export const checklist = computed<Checklist | undefined>(() => storedChecklist(text.value));
export const answer = computed(() => answerOf(CHECKLIST_KEY));
/** With what the host has not confirmed yet. */
export const tally = computed(() => tallyOf(checklist.value?.items ?? [], answer.value));

export const standing = computed(() => new Set(view.value?.standing));
export const outdated = computed(() => new Set(view.value?.outdated));
export const earlier = computed(() => new Map(view.value?.earlier));

export function stateOf(id: string): Result | 'open' {
  return resultOf(answer.value.get(id)) ?? 'open';
}

export function change(id: string, patch: AnswerEntry): void {
  patchEntry({ key: CHECKLIST_KEY, revision: revision.value }, id, patch);
}

export function isUnfolded(id: string): boolean {
  return unfolded.value.get(id) ?? !standing.value.has(id);
}

export function toggleFold(id: string): void {
  unfolded.value = new Map(unfolded.value).set(id, !isUnfolded(id));
}

const REMOVED = 'No longer in the checklist';

/** As text, so that the list is made again only when these are others. */
const removedJson = computed(() => JSON.stringify(view.value?.removed ?? []));

const groups = computed<[string, Check[]][]>(() => {
  const removed = JSON.parse(removedJson.value) as Check[];
  const present = byCategory(checklist.value?.items ?? []);
  return removed.length > 0 ? [...present, [REMOVED, removed]] : present;
});

/** In the order in which they are shown, whatever the filter. */
export const allChecks = computed(() => groups.value.flatMap(([, checks]) => checks));

/** `file:` finds the checks that cover a file, also by naming its folder. */
function matches(item: Check, wanted: string): boolean {
  if (wanted === '') return true;
  if (wanted.startsWith('file:'))
    return item.files.some((path) => `${wanted}/`.startsWith(`file:${path}/`));
  const { id, category, check, description, steps, reason, files } = item;
  const note = answer.value.get(id)?.note;
  const all = [id, category, check, description, steps, reason, files, note]
    .join('\n')
    .toLowerCase();
  return wanted
    .toLowerCase()
    .split(/\s+/)
    .every((word) => all.includes(word));
}

export interface Group {
  category: string;
  all: Check[];
  shown: Check[];
}

/** The active check stays though its new result does not fit the filter, as its note is still to come. */
export const shownGroups = computed<Group[]>(() => {
  const isShown = (item: Check): boolean =>
    ((filter.value === 'all' || stateOf(item.id) === filter.value) &&
      matches(item, query.value.trim())) ||
    item.id === activeCheck.value;
  return groups.value
    .map(([category, all]) => ({ category, all, shown: all.filter(isShown) }))
    .filter(({ shown }) => shown.length > 0);
});

export const shownChecks = computed(() => shownGroups.value.flatMap(({ shown }) => shown));

export function narrowTo(wanted: { filter?: Filter; query?: string }): void {
  activeCheck.value = undefined;
  showsCoverage.value = false;
  filter.value = wanted.filter ?? filter.value;
  query.value = wanted.query ?? query.value;
}

export function criticalChecks(state: 'open' | 'failed'): Check[] {
  return (
    checklist.value?.items.filter(({ id, critical }) => critical && stateOf(id) === state) ?? []
  );
}
