import { until } from './until';

/** Operates the review panel as a person does. `root` is the page or the frame that holds it. */
export class Panel {
  constructor(
    readonly page,
    readonly root = page,
  ) {}

  get document() {
    return this.root.locator('article.document');
  }

  get banners() {
    return this.root.locator('.banners');
  }

  get box() {
    return this.root.locator('.composer textarea');
  }

  tab(name) {
    return this.root.getByRole('tab', { name });
  }

  /** A file's section on the Changes tab. */
  file(path) {
    return this.root.getByRole('group', { name: path, exact: true });
  }

  /** The text of a line in a file's diff. `side` is 'old' or 'new'. */
  line(path, side, number) {
    return this.file(path).locator(`.line-text[data-${side}="${number}"]`);
  }

  gutter(path, side, number) {
    return this.file(path).locator(`.gutter[data-${side}="${number}"]`);
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  button(name) {
    return this.root.getByRole('button', { name, exact: typeof name === 'string' });
  }

  card(text) {
    return this.root.locator('.card', { hasText: text });
  }

  /** Waits for the page to be whole, with the toolkit's buttons in place. */
  async ready(text = '') {
    await this.root.locator('article.document:visible, .changes-tab', { hasText: text }).waitFor();
    await this.root
      .locator('.header')
      .getByRole('button', { name: /^Approve/ })
      .waitFor();
    return this;
  }

  /** Where the shown text `from`…`to` begins and ends, in the coordinates of the mouse. */
  async locate(from, to = from, occurrence = 0) {
    const { start, end, origin } = await this.document.evaluate(
      async (article, [from, to, occurrence]) => {
        const nodes = [...article.querySelectorAll('[data-run]')]
          .map((run) => run.firstChild)
          .filter(Boolean);
        const text = nodes.map((node) => node.data.replaceAll('\n', ' ')).join('');
        let first = -1;
        for (let count = 0; count <= occurrence; count++) first = text.indexOf(from, first + 1);
        const last = text.indexOf(to, first) + to.length - 1;
        if (first < 0 || last < first) throw new Error(`"${from}" is not in the document`);
        const ranges = [first, last].map((index) => {
          const node = nodes.find((each) => (index -= each.length) < 0);
          const range = new Range();
          range.setStart(node, index + node.length);
          range.setEnd(node, index + node.length + 1);
          return range;
        });
        const view = article.closest('.scroller');
        const below = ranges[0].getBoundingClientRect().top - view.getBoundingClientRect().top;
        const bottom = ranges[1].getBoundingClientRect().bottom;
        if (below < 0 || bottom > view.getBoundingClientRect().bottom) view.scrollTop += below - 80;
        const [start, end] = ranges.map((range) => range.getBoundingClientRect().toJSON());
        return { start, end, origin: view.getBoundingClientRect().toJSON() };
      },
      [from, to, occurrence],
    );
    const box = await this.root.locator('.scroller').boundingBox();
    const point = (x, { top, height }) => [
      x - origin.x + box.x,
      top + height / 2 - origin.y + box.y,
    ];
    return { start: point(start.left + 0.5, start), end: point(end.right - 0.5, end) };
  }

  /** Drags the mouse from the start of `from` to the end of `to`. */
  async select(from, to = from, occurrence = 0) {
    const { start, end } = await this.locate(from, to, occurrence);
    const { mouse } = this.page;
    await mouse.move(...start);
    await mouse.down();
    await mouse.move(...end, { steps: 3 });
    await mouse.up();
    await this.root.locator('.action-bar').waitFor();
  }

  /** Chooses a kind for what is selected, and waits for its box to have the keyboard. */
  async begin(kind) {
    await this.root.locator('.action-bar').getByRole('button', { name: kind }).click();
    await this.root.locator('textarea:focus').waitFor();
  }

  /** Types into the box that has the keyboard, saves it, and waits for it to close. */
  async finish(text = '') {
    await this.root.locator('textarea:focus').waitFor();
    const open = await this.box.count();
    if (text) await this.page.keyboard.insertText(text);
    await this.page.keyboard.press('Control+Enter');
    await until('the box to close', async () => (await this.box.count()) < open);
  }

  async say(kind, on, text = '') {
    await this.select(...[on].flat());
    await this.begin(kind);
    await this.finish(text);
  }

  async remark(text) {
    await this.button('Comment on the whole review').click();
    await this.finish(text);
  }

  /** The texts that a CSS highlight covers. */
  marked(name) {
    return this.document.evaluate(
      (_article, name) =>
        [...(CSS.highlights.get(name) ?? [])].map((marked) => {
          const range = new Range();
          range.setStart(marked.startContainer, marked.startOffset);
          range.setEnd(marked.endContainer, marked.endOffset);
          return range.toString();
        }),
      name,
    );
  }
}
