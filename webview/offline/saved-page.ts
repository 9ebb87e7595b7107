import {
  COPY_ELEMENT_ID,
  scriptJson,
  workSchema,
  type Copy,
  type Work,
} from '../../src/core/export/copy';

/** Writing the data back into the page takes a while for a large one. */
const WRITE_BACK_MS = 300;

/** Keeps what is done in an exported page: in the browser's storage, and in the page itself. */
export class SavedPage {
  readonly copy: Copy;
  private readonly element = document.getElementById(COPY_ELEMENT_ID) as HTMLElement;
  /** From before the app has drawn anything. */
  private readonly blank = document.documentElement.cloneNode(true) as HTMLElement;
  private readonly storageKey: string;
  /** Whether closing the page would lose something. */
  private isAtRisk = false;
  private timer?: number;

  constructor() {
    this.copy = JSON.parse(this.element.textContent) as Copy;
    this.storageKey = `signoff ${this.copy.id}`;
    this.takeStored();
    addEventListener('beforeunload', (event) => this.isAtRisk && event.preventDefault());
  }

  /** `change` alters the work. Another tab's is taken in first, so that neither overwrites the other. */
  update(change: (work: Work) => void): void {
    this.takeStored();
    change(this.copy.work);
    try {
      localStorage.setItem(this.storageKey, JSON.stringify(this.copy.work));
      this.isAtRisk = false;
    } catch {
      this.isAtRisk = true;
    }
    // For the browser's own "Save page", which writes out what the page holds.
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.element.textContent = scriptJson(this.copy);
    }, WRITE_BACK_MS);
  }

  download(): void {
    const data = this.blank.querySelector(`#${COPY_ELEMENT_ID}`) as HTMLElement;
    data.textContent = scriptJson(this.copy);
    const href = URL.createObjectURL(
      new Blob([`<!DOCTYPE html>\n${this.blank.outerHTML}\n`], { type: 'text/html' }),
    );
    Object.assign(document.createElement('a'), {
      href,
      download: `${this.copy.view.title} (reviewed).html`,
    }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    this.isAtRisk = false;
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
    this.copy.work = {
      log: byId([...log, ...stored.log]).sort((a, b) => a.at - b.at),
      drafts: byId([...stored.drafts, ...drafts].sort((a, b) => a.updatedAt - b.updatedAt)),
      images: { ...stored.images, ...images },
    };
  }
}
