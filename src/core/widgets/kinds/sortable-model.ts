import type { Answer, AnswerChange } from '../../answers';

/*
 * Items in lists, as a ranking, a board and a matrix have them. Only a moved item has an entry:
 * `choice` is its list if the agent had it in another, and `choices` is its list and then the items
 * above it. A place is thus held by its neighbours, which a revision disturbs less than a number.
 */

export interface List {
  id: string;
  name: string;
  hint?: string;
  /** A heap, such as the items that have no place yet. */
  isUnordered?: boolean;
}

export interface ListedItem {
  id: string;
  title: string;
  /** Where the agent put it. */
  list: string;
}

export interface Board<Item extends ListedItem = ListedItem> {
  lists: List[];
  items: Item[];
}

export interface Place {
  list: string;
  /** From 0, counted without the item that is being moved. */
  index: number;
}

export type Arrangement<Item extends ListedItem = ListedItem> = (List & { items: Item[] })[];

export function arrange<Item extends ListedItem>(
  { lists, items }: Board<Item>,
  answer: Answer,
): Arrangement<Item> {
  const members = new Map(lists.map(({ id }) => [id, [] as Item[]]));
  for (const item of items)
    (members.get(answer.get(item.id)?.choice ?? item.list) ?? members.get(item.list))?.push(item);
  return lists.map((list) => {
    const placed: Item[] = [];
    const pinned: { item: Item; above: string[] }[] = [];
    for (const item of members.get(list.id) ?? []) {
      const [givenIn, ...above] = answer.get(item.id)?.choices ?? [];
      if (givenIn === list.id && !list.isUnordered) pinned.push({ item, above });
      else placed.push(item);
    }
    const present = new Set(placed.map(({ id }) => id));
    for (const { item, above } of pinned.sort((a, b) => a.above.length - b.above.length)) {
      const neighbour = above.findLast((id) => present.has(id));
      placed.splice(placed.findIndex(({ id }) => id === neighbour) + 1, 0, item);
      present.add(item.id);
    }
    return { ...list, items: placed };
  });
}

export function placeOf(arrangement: Arrangement, itemId: string): Place | undefined {
  for (const { id, items } of arrangement) {
    const index = items.findIndex((item) => item.id === itemId);
    if (index >= 0) return { list: id, index };
  }
  return undefined;
}

export function withMove<Item extends ListedItem>(
  arrangement: Arrangement<Item>,
  itemId: string,
  to: Place,
): Arrangement<Item> {
  const item = arrangement.flatMap(({ items }) => items).find(({ id }) => id === itemId);
  if (!item || !arrangement.some(({ id }) => id === to.list)) return arrangement;
  return arrangement.map((list) => {
    const others = list.items.filter((other) => other !== item);
    return { ...list, items: list.id === to.list ? others.toSpliced(to.index, 0, item) : others };
  });
}

/**
 * The fewest items whose moving turns the agent's arrangement into this one. Where either of two
 * would do, as after a swap, it is the one that the person took hold of.
 */
export function movedItems(
  board: Board,
  arrangement: Arrangement,
  answer: Answer,
  justMoved?: string,
): Set<string> {
  const rank = new Map(board.items.map(({ id }, index) => [id, index]));
  const moved = new Set(rank.keys());
  const worthOf = (id: string): number =>
    rank.size + 3 - (id === justMoved ? 2 : answer.get(id)?.choices ? 1 : 0);
  for (const list of arrangement) {
    const atHome = list.items.filter((item) => item.list === list.id).map(({ id }) => id);
    const kept = list.isUnordered ? atHome : bestRisingRun(atHome, rank, worthOf);
    for (const id of kept) moved.delete(id);
  }
  return moved;
}

interface Run {
  id: string;
  position: number;
  worth: number;
  before?: Run;
}

/** Of the subsequences of `ids` whose ranks rise, the one that is worth most. */
function bestRisingRun(
  ids: string[],
  ranks: Map<string, number>,
  worthOf: (id: string) => number,
): string[] {
  // A Fenwick tree: each slot has the best run that ends in a range of ranks. Of two as good, the earlier.
  const slots = new Map<number, Run | undefined>();
  const better = (a: Run | undefined, b: Run | undefined): Run | undefined =>
    a && b ? ((a.worth - b.worth || b.position - a.position) > 0 ? a : b) : (a ?? b);
  const bestBelow = (rank: number): Run | undefined => {
    let best;
    for (let slot = rank; slot > 0; slot -= slot & -slot) best = better(best, slots.get(slot));
    return best;
  };
  for (const [position, id] of ids.entries()) {
    const rank = ranks.get(id) ?? 0;
    const before = bestBelow(rank);
    const run = { id, position, before, worth: (before?.worth ?? 0) + worthOf(id) };
    for (let slot = rank + 1; slot <= ranks.size; slot += slot & -slot)
      slots.set(slot, better(slots.get(slot), run));
  }
  const kept = [];
  for (let run = bestBelow(ranks.size); run; run = run.before) kept.push(run.id);
  return kept;
}

/** The entries that change when an item is put somewhere. */
export function entriesForMove(
  board: Board,
  answer: Answer,
  itemId: string,
  to: Place,
): AnswerChange['entries'] {
  const arrangement = withMove(arrange(board, answer), itemId, to);
  const moved = movedItems(board, arrangement, answer, itemId);
  return arrangement.flatMap((list) =>
    list.items.flatMap((item, index): AnswerChange['entries'] => {
      const { choice, choices, ...rest } = answer.get(item.id) ?? {};
      const isPinned = moved.has(item.id) && !list.isUnordered;
      const place = {
        ...(item.list !== list.id && { choice: list.id }),
        ...(isPinned && { choices: [list.id, ...list.items.slice(0, index).map(({ id }) => id)] }),
      };
      if (JSON.stringify(place) === JSON.stringify({ choice, choices })) return [];
      const entry = { ...rest, ...place };
      return [[item.id, Object.keys(entry).length > 0 ? entry : null]];
    }),
  );
}
