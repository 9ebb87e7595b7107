import { pressInRow } from './row-action';
import { until } from './until';

/** Operates the Changes tree, and the diff editors that it opens. */
export class ChangesTree {
  constructor(readonly window) {}

  get page() {
    return this.window.page;
  }

  get pane() {
    return this.page.locator('.sidebar .pane', {
      has: this.page.locator('.pane-header[aria-label^="Changes"]'),
    });
  }

  row(name) {
    return this.pane.locator('.monaco-list-row', {
      has: this.page.locator('.label-name').getByText(name, { exact: true }),
    });
  }

  /** Each row as its label and, after a colon, its description. */
  rows() {
    return this.pane.locator('.monaco-list-row').evaluateAll((rows) =>
      rows
        .sort((a, b) => a.dataset.index - b.dataset.index)
        .map((row) =>
          ['.label-name', '.label-description']
            .map((part) => row.querySelector(part)?.textContent)
            .filter(Boolean)
            .join(': '),
        ),
    );
  }

  /** Await this between a change and the next click: VS Code drops a click that comes while it redraws the tree. */
  shows(name, text) {
    return this.row(name).getByText(text).waitFor();
  }

  act(name, action) {
    return pressInRow(this.row(name), action);
  }

  /** `original` or `modified`. */
  side(name) {
    return this.page.locator(`.editor-instance .monaco-diff-editor .editor.${name}`);
  }

  async open(name) {
    await this.row(name).locator('.label-name').click();
    await this.showsDiffOf(name);
  }

  showsDiffOf(name) {
    const title = this.page.locator('.editor-group-container.active .tab.active');
    return until(`the diff of ${name}`, async () =>
      (await title.innerText()).startsWith(`${name} (`),
    );
  }
}
