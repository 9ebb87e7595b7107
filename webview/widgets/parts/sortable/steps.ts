import type { Arrangement, Place } from '../../../../src/core/widgets/kinds/sortable-model';

/** Where a key takes an item that is at `from`. Nowhere new at an end, and `undefined` for other keys. */
export function placeAfterKey(key: string, lists: Arrangement, from: Place): Place | undefined {
  const at = lists.findIndex(({ id }) => id === from.list);
  const { items = [], isUnordered } = lists[at] ?? {};
  const within = (index: number): Place =>
    isUnordered ? from : { ...from, index: Math.max(0, Math.min(items.length - 1, index)) };
  const across = (step: number): Place => {
    const list = lists[at + step];
    return list ? { list: list.id, index: Math.min(from.index, list.items.length) } : from;
  };
  switch (key) {
    case 'ArrowUp':
      return within(from.index - 1);
    case 'ArrowDown':
      return within(from.index + 1);
    case 'Home':
      return within(0);
    case 'End':
      return within(Infinity);
    case 'ArrowLeft':
      return across(-1);
    case 'ArrowRight':
      return across(1);
    default:
      return undefined;
  }
}

const STEPS = { Top: 'Home', Up: 'ArrowUp', Down: 'ArrowDown', Bottom: 'End' };

/** Everywhere that a button can send an item. */
export function destinations(lists: Arrangement, from: Place): { label: string; to: Place }[] {
  const own = lists.find(({ id }) => id === from.list);
  const steps = own && !own.isUnordered && own.items.length > 1 ? Object.entries(STEPS) : [];
  return [
    ...lists
      .filter((list) => list !== own)
      .map(({ id, name, items }) => ({ label: name, to: { list: id, index: items.length } })),
    ...steps.map(([label, key]) => ({ label, to: placeAfterKey(key, lists, from) ?? from })),
  ];
}

export const isSamePlace = (a: Place, b: Place | undefined): boolean =>
  a.list === b?.list && a.index === b.index;

/** For a screen reader: "Later, place 2 of 3". */
export function describePlace(lists: Arrangement, itemId: string): string {
  const list = lists.find(({ items }) => items.some(({ id }) => id === itemId));
  if (!list || list.isUnordered) return list?.name ?? '';
  const place = `place ${list.items.findIndex(({ id }) => id === itemId) + 1} of ${list.items.length}`;
  return lists.length > 1 ? `${list.name}, ${place}` : place;
}
