import { expect, it } from 'vitest';
import { eventually } from '../support/eventually';
import { sandboxFrame } from '../support/frames';
import { fence, usePage } from '../support/use-page';

const { open } = usePage();

const paragraphs = (count) =>
  Array.from({ length: count }, (_, at) => `Paragraph ${at + 1} ends.\n\n`).join('');

/** Whether a finger would land on it as things stand. Playwright's `tap` scrolls to it first. */
const isReachable = (locator) =>
  locator.evaluate((element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return [top + 1, top + height - 1].every((y) =>
      element.contains(document.elementFromPoint(left + width / 2, y)),
    );
  });

async function touch(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  await locator.page().touchscreen.tap(x + width / 2, y + height / 2);
}

it.each([
  [390, 844],
  [844, 340],
])(
  'has the comment bar on a %i × %i screen wherever the document is scrolled',
  async (width, height) => {
    const { page, panel } = await open(paragraphs(80), { width, height, touch: true });
    await panel.ready('Paragraph 80');
    const buttons = page.locator('.action-bar button');
    for (const number of [1, 80, 40]) {
      await panel.document.getByText(`Paragraph ${number} ends`).evaluate((text) => {
        text.scrollIntoView({ block: 'start' });
        getSelection().selectAllChildren(text);
      });
      await buttons.first().waitFor();
      const reachable = await Promise.all((await buttons.all()).map(isReachable));
      expect(reachable).toEqual(Array(6).fill(true));
    }
    await touch(buttons.first());
    await page.locator('.card blockquote', { hasText: 'Paragraph 40 ends' }).waitFor();
    await eventually(() => isReachable(panel.box)).toBe(true);
  },
);

it('opens a box for a comment on a widget in a narrow panel, and comes back to it', async () => {
  const widget = fence('checklist', 'title: Release\nitems: [{ title: Back up }]');
  const { page, panel, packet } = await open(paragraphs(2) + widget + paragraphs(40), {
    width: 420,
  });
  await panel.button('Comment on this widget').click();
  await eventually(() => isReachable(panel.box)).toBe(true);
  await page.keyboard.type('Add a step');
  await panel.document.getByText('Paragraph 1 ends').first().click();
  await panel.box.waitFor({ state: 'hidden' });
  await panel.button('Comment on this widget').click();
  await panel.finish(' to restore.');
  expect(packet()).toContain('Add a step to restore.');
});

it.each([
  [844, 340],
  [375, 553],
])('leaves a rig’s sliders in reach on a %i × %i screen', async (width, height) => {
  const controls = [...'abcdefgh'].map(
    (id) => `  - { id: ${id}, type: slider, min: 0, max: 9, default: 1 }\n`,
  );
  const rig = fence('rig', `title: Card\nhtml: <p>Card</p>\ncontrols:\n${controls.join('')}`);
  const { page } = await open(rig + paragraphs(10), { width, height, touch: true });
  await sandboxFrame(page, 'Preview of Card');
  const sliders = await page.getByRole('slider').all();
  expect(sliders).toHaveLength(8);
  for (const slider of sliders) {
    await slider.evaluate((element) => {
      const view = element.closest('.scroller');
      const middle = view.getBoundingClientRect().top + view.clientHeight * 0.55;
      view.scrollTop += element.getBoundingClientRect().top - middle;
    });
    expect(await isReachable(slider)).toBe(true);
  }
  // Upright, there is room to watch the preview too.
  expect(await isReachable(page.locator('.sandbox'))).toBe(height > width);
  for (const slider of sliders.reverse()) {
    await slider.focus();
    expect(await isReachable(slider)).toBe(true);
  }
});
