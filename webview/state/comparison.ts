import { batch, computed, signal } from '@preact/signals';
import type { Span } from '../../src/core/text/span';
import { comparedRound, type Placed, type ThreadView } from '../../src/core/view';
import { call } from './host';
import { width } from './layout';
import { review, shownDocument, shownFile, texts } from './review';

interface Choice {
  /** A choice lasts for one document in one round. */
  scope: string;
  /** Absent for the whole document, with no changes marked. */
  from?: number;
  /** Absent for the text as it is now. */
  to?: number;
  before?: string;
  after?: { text: string; places: Record<string, Placed> };
}

export interface Comparison {
  from: number;
  to?: number;
  before: { revision: string; text: string };
}

const scope = computed(() => `${review.value.round} ${shownFile.value}`);
const stored = signal<Choice | undefined>(undefined);
const choice = computed(() => (stored.value?.scope === scope.value ? stored.value : undefined));

const revisionIn = (round: number | undefined): string | undefined =>
  shownDocument.value?.rounds.find((known) => known.round === round)?.revision;

/** Unless the person chooses otherwise, a round opens on what has changed since the one before. */
const from = computed(() =>
  choice.value
    ? choice.value.from
    : shownDocument.value && comparedRound(review.value, shownDocument.value)?.round,
);
const beforeRevision = computed(() => revisionIn(from.value) ?? '');
const beforeText = computed(() => choice.value?.before ?? texts.value[beforeRevision.value]);

export const comparison = computed<Comparison | undefined>(() =>
  from.value === undefined || beforeText.value === undefined
    ? undefined
    : {
        from: from.value,
        to: choice.value?.to,
        before: { revision: beforeRevision.value, text: beforeText.value },
      },
);

/** The revision on show, which new comments are anchored to. */
export const shownRevision = computed(
  () => revisionIn(choice.value?.to) ?? shownDocument.value?.revision ?? '',
);
export const shownText = computed(
  () => choice.value?.after?.text ?? texts.value[shownRevision.value] ?? '',
);

/** The threads, each with its place in the revision on show. */
export const shownThreads = computed<ThreadView[]>(() => {
  const { threads } = review.value;
  const places = choice.value?.after?.places;
  if (!places) return threads;
  return threads.map((thread) => ({
    ...thread,
    place: undefined,
    near: undefined,
    ...places[thread.id],
  }));
});

export const wantsSideBySide = signal(false);
export const isSideBySide = computed(
  () => wantsSideBySide.value && width.value !== 'narrow' && !!comparison.value,
);

/** Folded text that the person has opened, or gone to. */
export const unfolded = signal<{ revision: string; spans: Span[] }>({ revision: '', spans: [] });

export function unfold(span: Span): void {
  const revision = shownRevision.peek();
  const spans = unfolded.peek().revision === revision ? unfolded.peek().spans : [];
  unfolded.value = { revision, spans: [...spans, { start: span.start, end: span.end }] };
}

export async function compareRounds(fromRound: number | undefined, to?: number): Promise<void> {
  const [file, chosenIn] = [shownFile.peek(), scope.peek()];
  const read = async (round?: number): Promise<Choice['after']> =>
    round === undefined ? undefined : call('readRound', { file, round });
  const [before, after] = await Promise.all([read(fromRound), read(to)]);
  batch(() => {
    stored.value = { scope: chosenIn, from: fromRound, to, before: before?.text, after };
    if (before?.text !== beforeText.peek()) unfolded.value = { revision: '', spans: [] };
  });
}

/** An earlier round's places come from the host, and must be asked for again when threads change. */
export async function refreshPlaces(): Promise<void> {
  const chosen = choice.peek();
  if (chosen?.to === undefined) return;
  const after = await call('readRound', { file: shownFile.peek(), round: chosen.to });
  if (choice.peek()?.to === chosen.to) stored.value = { ...(choice.peek() as Choice), after };
}

export function toggleChanges(): Promise<void> {
  const document = shownDocument.peek();
  const earlier =
    document?.rounds.findLast(({ revision }) => revision !== document.revision) ??
    document?.rounds.at(-1);
  return compareRounds(comparison.peek() ? undefined : earlier?.round);
}
