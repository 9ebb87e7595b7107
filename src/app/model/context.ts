import { splitIntoParts } from '../../core/critique/parts';
import { fenced } from '../../core/packet';
import { changeMaterials } from '../critique/subjects';
import type { LiveReview } from '../live-review';

export interface Exhibit {
  title: string;
  text: string;
}

export interface Context {
  text: string;
  /** The titles of those that did not fit whole. */
  shortened: string[];
}

/** Exhibits in at most about `room` characters. Short ones stay whole, and the long ones share what is left. */
export function contextOf(exhibits: Exhibit[], room: number): Context {
  const shares = new Map<Exhibit, number>();
  let left = room - exhibits.reduce((sum, { title }) => sum + title.length + 60, 0);
  for (const [index, exhibit] of exhibits
    .toSorted((a, b) => a.text.length - b.text.length)
    .entries()) {
    const share = Math.max(
      0,
      Math.min(exhibit.text.length, Math.floor(left / (exhibits.length - index))),
    );
    shares.set(exhibit, share);
    left -= share;
  }
  const isCut = (exhibit: Exhibit): boolean => shares.get(exhibit) !== exhibit.text.length;
  const sections = exhibits.map(
    (exhibit) =>
      `${exhibit.title}${isCut(exhibit) ? ' (only its start)' : ''}:\n${fenced(exhibit.text.slice(0, shares.get(exhibit)))}`,
  );
  return {
    text: sections.join('\n\n'),
    shortened: exhibits.filter(isCut).map(({ title }) => title),
  };
}

/** A review's documents, and its changes if they are listed. */
export function exhibitsOf(live: LiveReview): Exhibit[] {
  const changes = splitIntoParts(changeMaterials(live), Number.MAX_SAFE_INTEGER).map(
    ({ listing }) => ({
      title: 'The changes, where "+" marks a new line and "-" a removed one',
      text: listing,
    }),
  );
  return [
    ...live.documents.map(({ path, current }) => ({ title: path, text: current.text })),
    ...changes,
  ];
}
