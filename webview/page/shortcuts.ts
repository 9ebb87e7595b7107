import { THREAD_KINDS } from '../../src/core/events';
import { KIND_LABELS } from '../../src/core/labels';
import { cardElement, cards } from '../comments/cards';
import { KIND_KEYS } from '../comments/kinds';
import { commentOnReview } from '../comments/margin';
import { SHELL_SHORTCUTS, threadShortcuts } from '../shell/shortcuts';
import { toggleSource } from '../shell/toolbar';
import { activeCard } from '../state/layout';
import type { TabKeyboard } from '../state/tabs';
import type { Commenting } from './commenting';

export function pageKeyboard(commenting: Commenting, focus: () => void): TabKeyboard {
  const step = (by: 1 | -1) => (): void => {
    const list = cards.value;
    const index = list.findIndex(({ id }) => id === activeCard.value);
    const next = list.at(index < 0 ? Math.min(0, by) : (index + by) % list.length);
    if (!next) return;
    commenting.goTo(next.id);
    cardElement(next.id)?.focus();
  };
  return {
    focus,
    escape: () => commenting.escape(),
    shortcuts: {
      Pick: [
        {
          keys: { f: () => commenting.togglePicking() },
          does: 'Pick an element: the arrows move, and Enter takes it',
        },
        {
          keys: { j: () => commenting.session.link.element?.focus() },
          does: 'Go into the page; Escape comes back',
        },
      ],
      Say: [
        ...THREAD_KINDS.map((kind) => ({
          keys: { [KIND_KEYS[kind]]: (): void => commenting.begin(kind) },
          does: `${KIND_LABELS[kind]}, on selected text`,
        })),
        { keys: { g: commentOnReview }, does: 'Comment on the whole review' },
      ],
      Threads: [
        { keys: { n: step(1), p: step(-1) }, does: 'Next or previous thread' },
        ...threadShortcuts(() => commenting.begin('comment')),
      ],
      Show: [{ keys: { s: toggleSource }, does: "The page's source" }, ...SHELL_SHORTCUTS],
    },
  };
}
