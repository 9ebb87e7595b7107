import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import {
  arrange,
  entriesForMove,
  placeOf,
  withMove,
  type Arrangement,
  type Board,
  type ListedItem,
  type Place,
} from '../../../../src/core/widgets/kinds/sortable-model';
import { announcement, type ViewProps } from '..';
import { followDrag } from './drag';
import { describePlace, isSamePlace, placeAfterKey } from './steps';

/** An item on its way. Nothing is stored until it is put down. */
interface Held {
  id: string;
  by: 'pointer' | 'keys';
  over: Place;
}

export interface Moving<Item extends ListedItem> {
  /** As they are to be shown. */
  lists: Arrangement<Item>;
  held?: Held;
  press: (event: PointerEvent, item: Item) => void;
  /** Picks the item up for the arrow keys, or puts it down. */
  toggleHold: (item: Item) => void;
  onGripKey: (event: KeyboardEvent, item: Item) => void;
  /** Moves it at once. The focus stays where it is if that survives, or else goes to its grip. */
  send: (item: Item, to: Place) => void;
}

/** The three ways to move an item: by pointer, by keys and by button. */
export function useMoving<Item extends ListedItem>(
  board: RefObject<HTMLElement | null>,
  props: ViewProps<Board<Item>>,
): Moving<Item> {
  const [held, setHeld] = useState<Held | undefined>(undefined);
  // A drag outlasts the render that began it.
  const latest = useRef(props);
  latest.current = props;
  const stopDrag = useRef<(() => void) | undefined>(undefined);
  const toFocus = useRef<{ id: string; element: Element | null } | undefined>(undefined);
  const stored = arrange(props.spec, props.answer);
  const lists = held?.by === 'keys' ? withMove(stored, held.id, held.over) : stored;

  const gripOf = (id: string): HTMLElement | null | undefined =>
    board.current?.querySelector(`[data-item="${CSS.escape(id)}"] .sort-grip`);
  const keepFocus = ({ id }: Item): void =>
    void (toFocus.current = { id, element: document.activeElement });
  useLayoutEffect(() => {
    if (!toFocus.current) return;
    const { id, element } = toFocus.current;
    toFocus.current = undefined;
    const isOwn = element?.isConnected && element.closest('[data-item]');
    const target = isOwn ? (element as HTMLElement) : gripOf(id);
    target?.focus({ preventScroll: true });
    target?.closest('[data-item]')?.scrollIntoView({ block: 'nearest' });
  });
  useEffect(() => () => stopDrag.current?.(), []);
  useLayoutEffect(() => {
    if (held?.by !== 'keys') return undefined;
    const listening = new AbortController();
    // Not `blur`, which the grip also gets when it passes to another list.
    for (const type of ['focusin', 'pointerdown'])
      addEventListener(type, ({ target }) => target === gripOf(held.id) || cancel(), {
        signal: listening.signal,
      });
    return () => listening.abort();
  }, [held?.id, held?.by]);

  function cancel(): void {
    setHeld(undefined);
    announcement.value = 'The move is cancelled.';
  }
  const putDown = (item: Item, to: Place): void => {
    const { spec, answer, setAll } = latest.current;
    const before = arrange(spec, answer);
    setHeld(undefined);
    const entries = isSamePlace(to, placeOf(before, item.id))
      ? []
      : entriesForMove(spec, answer, item.id, to);
    if (entries.length > 0) setAll(entries);
    announcement.value = `${item.title} is put down: ${describePlace(withMove(before, item.id, to), item.id)}.`;
  };
  const send = (item: Item, to: Place): void => {
    keepFocus(item);
    putDown(item, to);
  };

  return {
    lists,
    held,
    send,
    press(event, item) {
      const target = event.target as Element;
      // A finger anywhere but on the grip scrolls the page, and a double click selects a word.
      const canDrag =
        target.closest('.sort-grip') ??
        (event.pointerType === 'mouse' && !target.closest('button, textarea, .link, .code'));
      if (!canDrag || event.button !== 0 || !event.isPrimary || !board.current) return;
      stopDrag.current?.();
      stopDrag.current = followDrag(event, {
        board: board.current,
        slot: event.currentTarget as HTMLElement,
        onOver: (over) => setHeld({ id: item.id, by: 'pointer', over }),
        onEnd: (to) => (to ? putDown(item, to) : cancel()),
      });
    },
    toggleHold(item) {
      if (held?.id === item.id) return send(item, held.over);
      const over = placeOf(stored, item.id);
      setHeld(over && { id: item.id, by: 'keys', over });
      announcement.value = `${item.title} is picked up: ${describePlace(stored, item.id)}. The arrow keys move it, Space puts it down and Escape cancels.`;
    },
    onGripKey(event, item) {
      if (held?.by !== 'keys' || held.id !== item.id) return;
      const over = placeAfterKey(event.key, lists, held.over);
      if (!over && event.key !== 'Escape') return;
      event.preventDefault();
      event.stopPropagation();
      keepFocus(item);
      if (!over) return cancel();
      setHeld({ ...held, over });
      announcement.value = describePlace(withMove(stored, item.id, over), item.id);
    },
  };
}
