import type { Copy, Work } from '../../src/core/export/copy';
import { store, storedWork } from './storage';

/** Keeps what is done in a copy of a review in the browser's storage. */
export class KeptWork {
  /** Saves the page with `copy` in it, if the page is a file that can hold one. */
  download?(copy: Copy): void;
  /** Whether closing the page would lose something. */
  protected isAtRisk = false;
  /** The images that came with the copy. They could fill the storage, and leave no room for words. */
  private readonly given: Set<string>;

  constructor(readonly copy: Copy) {
    this.given = new Set(Object.keys(copy.work.images));
    this.takeStored();
    addEventListener('beforeunload', (event) => this.isAtRisk && event.preventDefault());
  }

  /** `change` alters the work. Another tab's is taken in first, so that neither overwrites the other. */
  update(change: (work: Work) => void): void {
    this.takeStored();
    const { work } = this.copy;
    change(work);
    // What colleagues signed stays in their link, of which a newer one may come.
    const log = work.log.filter(({ by }) => by === undefined);
    const images = Object.entries(work.images).filter(([name]) => !this.given.has(name));
    const own: Work = { ...work, log, images: Object.fromEntries(images) };
    this.isAtRisk = !store(this.copy.id, JSON.stringify(own));
  }

  private takeStored(): void {
    const stored = storedWork(this.copy.id);
    if (!stored) return;
    for (const name of Object.keys(stored.images)) this.given.delete(name);
    const { log, drafts, images } = this.copy.work;
    const byId = <T extends { id: string }>(items: T[]): T[] => [
      ...new Map(items.map((item) => [item.id, item])).values(),
    ];
    const byEdit = [...log, ...stored.log].sort((a, b) => (a.editedAt ?? 0) - (b.editedAt ?? 0));
    this.copy.work = {
      log: byId(byEdit).sort((a, b) => a.at - b.at),
      drafts: byId([...stored.drafts, ...drafts].sort((a, b) => a.updatedAt - b.updatedAt)),
      images: { ...stored.images, ...images },
    };
  }
}
