import { COPY_ELEMENT_ID, scriptJson, type Copy, type Work } from '../../src/core/export/copy';
import { download } from './download';
import { KeptWork } from './kept-work';

/** Writing the data back into the page takes a while for a large one. */
const WRITE_BACK_MS = 300;

/** Keeps what is done in an exported page in the page itself too. */
export class SavedPage extends KeptWork {
  /** From before the app has drawn anything. */
  private readonly blank = document.documentElement.cloneNode(true) as HTMLElement;
  private timer?: number;

  constructor(private readonly element: HTMLElement) {
    super(JSON.parse(element.textContent) as Copy);
  }

  override update(change: (work: Work) => void): void {
    super.update(change);
    // For the browser's own "Save page", which writes out what the page holds.
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.element.textContent = scriptJson(this.copy);
    }, WRITE_BACK_MS);
  }

  override download(copy: Copy): void {
    const data = this.blank.querySelector(`#${COPY_ELEMENT_ID}`) as HTMLElement;
    data.textContent = scriptJson(copy);
    const html = `<!DOCTYPE html>\n${this.blank.outerHTML}\n`;
    download(`${copy.view.title} (reviewed).html`, html, 'text/html');
    this.isAtRisk = false;
  }
}
