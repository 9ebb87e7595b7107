import arrowSwap from '@vscode/codicons/src/icons/arrow-swap.svg';
import gripper from '@vscode/codicons/src/icons/gripper.svg';
import type { ComponentChildren, VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import {
  arrange,
  movedItems,
  placeOf,
  type Board,
  type ListedItem,
  type Place,
} from '../../../../src/core/widgets/kinds/sortable-model';
import { addIcon, addStyles, Icon, NoteField, type ViewProps } from '..';
import css from './sortable.part.css';
import { destinations, isSamePlace } from './steps';
import { useMoving } from './use-moving';

addStyles(css);
const GRIP_ICON = addIcon('gripper', gripper);
const MOVE_ICON = addIcon('arrowSwap', arrowSwap);

interface SortableListsProps<Item extends ListedItem> extends ViewProps<Board<Item>> {
  /** A class that lays the lists out. */
  layout: string;
  /** What a card shows. */
  children: (item: Item, index: number) => ComponentChildren;
}

/** Cards in one list or several, to be moved and to take notes. */
export function SortableLists<Item extends ListedItem>(props: SortableListsProps<Item>): VNode {
  const { spec, answer, set, layout, children } = props;
  const board = useRef<HTMLDivElement>(null);
  const { lists, held, press, toggleHold, onGripKey, send } = useMoving(board, props);
  const [offering, setOffering] = useState<string | undefined>(undefined);
  const given = arrange(spec, new Map());
  const moved = movedItems(spec, lists, answer, held?.by === 'keys' ? held.id : undefined);
  const target = held?.by === 'pointer' ? held.over : undefined;
  const hasHeadings = lists.length > 1;

  const originOf = (item: Item, { list, index }: Place): string | undefined => {
    const home = given.find(({ id }) => id === item.list);
    if (!moved.has(item.id) || home?.isUnordered) return undefined;
    if (item.list !== list) return `was in ${home?.name}`;
    const was = placeOf(given, item.id)?.index ?? 0;
    return was === index ? undefined : `was no. ${was + 1}`;
  };

  const card = (item: Item, place: Place): VNode => {
    const origin = originOf(item, place);
    const isOffering = offering === item.id;
    const toggleOffer = (): void => setOffering(isOffering ? undefined : item.id);
    const closeOnEscape = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || !isOffering) return;
      event.stopPropagation();
      (event.currentTarget as Element).querySelector<HTMLElement>('[aria-expanded]')?.focus();
      setOffering(undefined);
    };
    return (
      <div class={moved.has(item.id) ? 'sort-card moved' : 'sort-card'} onKeyDown={closeOnEscape}>
        <button
          type="button"
          class="tool sort-grip"
          aria-label={`Pick up ${item.title}`}
          aria-pressed={held?.id === item.id}
          title="Drag it, or press Space and then the arrow keys"
          // A click that no pointer made is Space, Enter or a screen reader's.
          onClick={({ detail }) => detail === 0 && toggleHold(item)}
          onKeyDown={(event) => onGripKey(event, item)}
        >
          <Icon name={GRIP_ICON} />
        </button>
        <div class="sort-content">
          {children(item, place.index)}
          {origin && <small class="sort-origin muted">{origin}</small>}
        </div>
        <button
          type="button"
          class="tool"
          aria-label={`Move ${item.title}`}
          aria-expanded={isOffering}
          title="Move to…"
          onClick={toggleOffer}
        >
          <Icon name={MOVE_ICON} />
        </button>
        {isOffering && (
          <div class="choice-row sort-offer" role="group" aria-label={`Move ${item.title} to`}>
            {destinations(lists, place).map(({ label, to }) => (
              <button
                type="button"
                class="choice"
                // Not `disabled`, which would take the focus from it at the end of the list.
                aria-disabled={isSamePlace(to, place)}
                onClick={() => {
                  if (to.list !== place.list) setOffering(undefined);
                  if (!isSamePlace(to, place)) send(item, to);
                }}
              >
                {label}
              </button>
            ))}
          </div>
        )}
        <NoteField
          about={item.title}
          value={answer.get(item.id)?.note}
          onChange={(note) => set(item.id, { note })}
        />
      </div>
    );
  };

  return (
    <div ref={board} class={`sortable ${layout}`} data-dragging={target && ''}>
      {lists.map(({ id, name, hint, isUnordered, items }) => {
        const others = items.filter((item) => item.id !== held?.id);
        const isTarget = target?.list === id;
        const dropAt = isTarget && !isUnordered ? target.index : undefined;
        const markOf = (item: Item): string | undefined => {
          if (dropAt === undefined) return undefined;
          if (item === others[dropAt]) return 'above';
          return dropAt === others.length && item === others.at(-1) ? 'below' : undefined;
        };
        return (
          <div key={id} class="sort-list" data-list={id} data-target={isTarget ? '' : undefined}>
            {hasHeadings && (
              <div class="sort-heading">
                <strong>{name}</strong>
                <span class="muted">{items.length}</span>
                {hint && <small class="muted">{hint}</small>}
              </div>
            )}
            <ol aria-label={name}>
              {items.map((item, index) => (
                <li
                  key={item.id}
                  data-item={item.id}
                  data-held={held?.id === item.id ? held.by : undefined}
                  data-drop={markOf(item)}
                  onPointerDown={(event) => press(event, item)}
                >
                  {card(item, { list: id, index })}
                </li>
              ))}
            </ol>
            {items.length === 0 && <small class="sort-empty muted">Drag a card here</small>}
          </div>
        );
      })}
    </div>
  );
}
