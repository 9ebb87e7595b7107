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
  const listOf = (item: Item): string => {
    const chosen = answer.get(item.id)?.choice;
    return lists.find(({ id }) => id === chosen)?.id ?? item.list;
  };
  return lists.map((list) => {
    const placed: Item[] = [];
    const pinned: { item: Item; above: string[] }[] = [];
    for (const item of items.filter((each) => listOf(each) === list.id)) {
      const [givenIn, ...above] = answer.get(item.id)?.choices ?? [];
      if (givenIn === list.id && !list.isUnordered) pinned.push({ item, above });
      else placed.push(item);
    }
    for (const { item, above } of pinned.sort((a, b) => a.above.length - b.above.length)) {
      const ids = placed.map(({ id }) => id);
      const neighbour = above.findLast((id) => ids.includes(id));
      placed.splice(neighbour === undefined ? 0 : ids.indexOf(neighbour) + 1, 0, item);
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
  rank: number;
  worth: number;
  before?: Run;
}

/** Of the subsequences of `ids` whose ranks rise, the one that is worth most. */
function bestRisingRun(
  ids: string[],
  ranks: Map<string, number>,
  worthOf: (id: string) => number,
): string[] {
  const runs: Run[] = [];
  const bestBelow = (rank: number): Run | undefined =>
    runs.reduce<Run | undefined>(
      (best, run) => (run.rank < rank && run.worth > (best?.worth ?? 0) ? run : best),
      undefined,
    );
  for (const id of ids) {
    const rank = ranks.get(id) ?? 0;
    const before = bestBelow(rank);
    runs.push({ id, rank, before, worth: (before?.worth ?? 0) + worthOf(id) });
  }
  const kept = [];
  for (let run = bestBelow(Infinity); run; run = run.before) kept.push(run.id);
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
