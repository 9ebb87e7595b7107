import type { Answer } from '../../answers';
import { escaped, joined, named, withNote } from '../words';
import { arrange, movedItems, placeOf, type Board, type ListedItem } from './sortable-model';

/** An instruction for each moved item, and each note. In this order they can be carried out one by one. */
export function movePoints(board: Board, answer: Answer): string[] {
  const [before, now] = [arrange(board, new Map()), arrange(board, answer)];
  const moved = movedItems(board, now, answer);
  return now.flatMap((list) =>
    list.items.flatMap((item, index) => {
      const [name, note] = [named(item.title, item.id), answer.get(item.id)?.note];
      if (!moved.has(item.id)) return note?.trim() ? [withNote(`On ${name}.`, note)] : [];
      const home = board.lists.find(({ id }) => id === item.list) ?? list;
      const [from, to] = [named(home.name), named(list.name)];
      const above = list.items[index - 1];
      const beside = above ? `, after ${named(above.title, above.id)}` : ', at the top';
      const where = list.items.length > 1 ? beside : '';
      const sentence = (): string => {
        if (list.isUnordered) return `Take ${name} out of ${from}, and leave it unplaced.`;
        if (home.isUnordered) return `Put ${name} in ${to}${where}.`;
        if (home.id !== list.id) return `Move ${name} from ${from} to ${to}${where}.`;
        const was = (placeOf(before, item.id)?.index ?? 0) + 1;
        const within = board.lists.length > 1 ? ` within ${to}` : '';
        // The items around it may have moved so that its number is the same.
        return was === index + 1
          ? `Keep ${name} in place ${was}${within}${where}.`
          : `Move ${name}${within} from place ${was} to place ${index + 1}${where}.`;
      };
      return [withNote(sentence(), note)];
    }),
  );
}

/** Every list with its items. `detailsOf` gives plain text. */
export function plainLists<Item extends ListedItem>(
  board: Board<Item>,
  answer: Answer,
  detailsOf: (item: Item) => (string | undefined)[],
): string {
  const isRanking = board.lists.length === 1;
  const [before, now] = [arrange(board, new Map()), arrange(board, answer)];
  const moved = movedItems(board, now, answer);
  const lists = now.map(({ id, name, hint, isUnordered, items }) => {
    if (isUnordered && items.length === 0) return undefined;
    const lines = items.map((item, index) => {
      const note = answer.get(item.id)?.note;
      const origin = (): string | undefined =>
        item.list === id
          ? `place ${(placeOf(before, item.id)?.index ?? 0) + 1}`
          : board.lists.find((list) => list.id === item.list)?.name;
      const details = [
        ...detailsOf(item),
        moved.has(item.id) && `Moved from: ${origin()}`,
        note && `Note: ${note}`,
      ];
      const marker = isRanking ? `${index + 1}. ` : '- ';
      return joined(
        `\n${' '.repeat(marker.length)}- `,
        `${marker}**${escaped(item.title)}**`,
        details.map((detail) => detail && escaped(detail)),
      );
    });
    const heading = joined(': ', `**${escaped(name)}**`, hint && escaped(hint));
    return joined('\n\n', !isRanking && heading, lines.join('\n') || 'Nothing.');
  });
  return joined('\n\n', lists);
}
