import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { tallyOf } from '../../src/core/thread-states/tally';
import { cards, goToCard } from '../comments/cards';
import { rendered } from '../document/scrolling';
import { activeCard } from '../state/layout';
import { attempt } from '../state/notices';
import { chosenFile, review } from '../state/review';
import { chooseTab, isCodeFile, showChangesTab } from '../state/tabs';

const tally = computed(() => (review.value.verdict === null ? tallyOf(review.value.threads) : []));

/** Goes to the next of these threads, in whichever document or tab it is. */
async function goToNext(ids: string[]): Promise<void> {
  const id = ids[(ids.indexOf(activeCard.value ?? '') + 1) % ids.length];
  const { threads, documents } = review.value;
  const file = threads.find((thread) => thread.id === id)?.file;
  if (isCodeFile(file) || documents.length === 0) {
    showChangesTab();
    const [{ codeCards }, moving] = await Promise.all([
      import('../files/cards'),
      import('../files/moving'),
    ]);
    await rendered();
    const card = codeCards.value.find((known) => known.id === id);
    return card && moving.goToCard(card);
  }
  chosenFile.value = file ?? chosenFile.value;
  chooseTab('documents');
  await rendered();
  const card = cards.value.find((known) => known.id === id);
  return card && goToCard(card);
}

/** What became of the last round's threads. Each count steps through its threads. */
export function Tally(): VNode | null {
  if (tally.value.length === 0) return null;
  return (
    <div class="tally" role="group" aria-label="What became of the last round's comments">
      <span class="muted">Last round:</span>
      {tally.value.map(({ state, label, threads }) => (
        <button
          key={state}
          type="button"
          class={`link is-${state}`}
          title="Go to the next of these"
          onClick={() => attempt(goToNext(threads))}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
