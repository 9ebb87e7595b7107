import { workSchema, type Copy, type Work } from '../../src/core/export/copy';

/** Keeps what is done in a copy of a review in the browser's storage. */
export class KeptWork {
  /** Saves the page with `copy` in it, if the page is a file that can hold one. */
  download?(copy: Copy): void;
  /** Whether closing the page would lose something. */
  protected isAtRisk = false;
  private readonly storageKey: string;

  constructor(readonly copy: Copy) {
    this.storageKey = `signoff ${copy.id}`;
    this.takeStored();
    addEventListener('beforeunload', (event) => this.isAtRisk && event.preventDefault());
  }

  /** `change` alters the work. Another tab's is taken in first, so that neither overwrites the other. */
  update(change: (work: Work) => void): void {
    this.takeStored();
    const { work } = this.copy;
    change(work);
    // What colleagues signed stays in their link, of which a newer one may come.
    const own = { ...work, log: work.log.filter(({ by }) => by === undefined) };
    try {
      localStorage.setItem(this.storageKey, JSON.stringify(own));
      this.isAtRisk = false;
    } catch {
      this.isAtRisk = true;
    }
  }

  private takeStored(): void {
    let stored: Work | undefined;
    try {
      stored = workSchema.safeParse(
        JSON.parse(localStorage.getItem(this.storageKey) ?? 'null'),
      ).data;
    } catch {
      // A browser may give a local file no storage.
    }
    if (!stored) return;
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
