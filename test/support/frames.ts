import { until } from './until';

/** The sandboxed frame with this title, once it shows `selector`. `root` is the app's page or frame. */
export function sandboxFrame(root, title, selector = 'body') {
  return until(`the frame "${title}"`, async () => {
    const [element] = await root.locator(`iframe[title="${title}"]`).elementHandles();
    const frame = await element?.contentFrame().catch(() => undefined);
    const isLoaded = await frame
      ?.evaluate(
        (wanted) =>
          location.href.startsWith('about:srcdoc') &&
          document.readyState === 'complete' &&
          !!document.querySelector(wanted),
        selector,
      )
      .catch(() => false);
    return isLoaded && frame;
  });
}

export const styleOf = (frame, selector, property) => () =>
  frame
    .locator(selector)
    .first()
    .evaluate((element, name) => getComputedStyle(element).getPropertyValue(name), property);

/** Drags a slider's thumb to a fraction of its track. */
export async function dragSlider(page, slider, fraction) {
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await slider.boundingBox();
  const from = await slider.evaluate(({ min, max, value }) => (value - min) / (max - min));
  const THUMB = 14;
  const at = (part): [number, number] => [x + THUMB / 2 + part * (width - THUMB), y + height / 2];
  await page.mouse.move(...at(from));
  await page.mouse.down();
  await page.mouse.move(...at(fraction), { steps: 4 });
  await page.mouse.up();
}

/** Selects some text in the first text node that has it, with the keyboard in its frame. */
export async function selectIn(frame, selector, text) {
  await frame.locator(selector).click({ position: { x: 2, y: 2 } });
  await frame.locator(selector).evaluate((element, wanted) => {
    const node = [...element.childNodes].find(({ data }) => data?.includes(wanted));
    const start = node.data.indexOf(wanted);
    getSelection().setBaseAndExtent(node, start, node, start + wanted.length);
  }, text);
}

/** Each pin's label, with the text that is highlighted in the frame. */
export const marksIn = (frame) => () =>
  frame.evaluate(() => ({
    pins: [
      ...(document.querySelector('signoff-overlay')?.shadowRoot.querySelectorAll('button') ?? []),
    ].map((pin) => pin.textContent),
    texts: [...CSS.highlights.values()].flatMap((ranges) =>
      [...ranges].map(
        (range) => `${range} in ${range.startContainer.parentElement.closest('[id]')?.id}`,
      ),
    ),
  }));
