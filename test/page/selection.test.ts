import { expect, it } from 'vitest';
import { eventually } from '../support/eventually';
import { usePage } from '../support/use-page';

const pages = usePage();

it('keeps a selection in code that is made before its highlighting arrives', async () => {
  const { page, panel, revise } = await pages.open('# Plan\n\nNo code yet.\n');
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/highlighter.js', async (route) => (await held, route.fallback()));
  revise(
    '# Plan\n\n```ts\nconst one = 1;\nconst two = 2;\n```\n\nBetween.\n\n```ts\nlet three;\n```\n',
  );
  await panel.ready('three');
  await panel.select('one = 1', 'two');
  release();
  await page.locator('.hljs-keyword', { hasText: 'let' }).waitFor();
  expect(await page.evaluate(() => getSelection().toString())).toBe('one = 1;\nconst two');
  await panel.document.getByText('Between.').click();
  await eventually(() => page.locator('.hljs-keyword').count()).toBe(3);
});
