import fs from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import '../../support/seed';
import { eventually } from '../../support/eventually';
import { markdownArbitrary, wordsIn } from '../../support/markdown-arbitrary';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode();

const PLAN = `# Add OAuth login

Store **tokens** in \`localStorage\` &amp; refresh them.

- First step
- Second step

| Provider | Scope |
| --- | --- |
| GitHub | read user |

\`\`\`ts
const one = 1;
const two = 2;
const three = 3;
\`\`\`
`;

const places = (threads) => threads.map(({ kind, anchor }) => [kind, anchor?.quote]);

it('takes each kind of remark on text selected anywhere, and previews what is sent', async () => {
  const { panel, threads, result } = await shared.review('kinds.md', PLAN);
  await panel.root.locator('.hljs-keyword').first().waitFor();
  await panel.say('Comment', 'OAuth', 'Which version?');
  await panel.select('tokens in localStorage');
  await panel.begin('Replace');
  await eventually(() => panel.box.inputValue()).toBe('**tokens** in `localStorage`');
  await panel.finish('them in a cookie');
  await panel.say('Insert', ['refresh', 'First'], 'A new step');
  await panel.say('Delete', 'read user');
  await panel.say('Explain', ['one = 1', 'const two']);
  await panel.say('Concern', '& re', 'Risky');
  await panel.remark('Overall fine');
  expect(places(await threads())).toEqual([
    ['comment', 'OAuth'],
    ['replace', '**tokens** in `localStorage`'],
    ['insert', 'refresh them.\n\n- First'],
    ['delete', 'read user'],
    ['explain', 'one = 1;\nconst two'],
    ['concern', '&amp; re'],
    ['comment', undefined],
  ]);
  await eventually(() => panel.marked('change')).toEqual(['tokens in localStorage', 'read user']);

  await panel.button('What the agent will get').click();
  const preview = await panel.root
    .locator('.preview pre', { hasText: /changes requested[^]*Overall fine/ })
    .textContent();
  await panel.button('Request changes (7)').click();
  expect((await result).stdout).toBe(preview);
});

it('maps any rendered selection back to its source', async () => {
  const { sandbox, page } = shared;
  const { panel } = await shared.review('property.md', 'Start\n');
  let run = 0;
  const selections = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 3, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(
      markdownArbitrary,
      fc.constantFrom('\n', '\r\n'),
      selections,
      async (generated, lineEnd, picks) => {
        const markdown = `${generated}\nRun ${++run}.\n`;
        sandbox.write('property.md', markdown.replaceAll('\n', lineEnd));
        await panel.ready(`Run ${run}.`);
        const words = wordsIn(markdown);
        for (const pick of picks) {
          const [first, last] = pick
            .map((number) => words[number % words.length])
            .sort((a, b) => a.index - b.index);
          // From after the first word's "W" to before the last word's "x", in the browser's own terms.
          await panel.document.evaluate(
            (article, [from, to]) => {
              const find = (word, shift) => {
                const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
                while (!walker.nextNode().data.includes(word));
                return [walker.currentNode, walker.currentNode.data.indexOf(word) + shift];
              };
              article.focus();
              getSelection().setBaseAndExtent(...find(from, 1), ...find(to, to.length - 1));
            },
            [first.word, last.word],
          );
          await page.keyboard.press('r');
          await eventually(() => panel.root.locator('textarea:focus').inputValue()).toBe(
            markdown.slice(first.index + 1, last.index + last.word.length - 1),
          );
          await page.keyboard.press('Escape');
          await panel.box.waitFor({ state: 'detached' });
        }
      },
    ),
    { numRuns: 12, endOnFailure: true },
  );
});

it('picks blocks and lines with the mouse', async () => {
  const { page } = shared;
  const { panel, threads } = await shared.review('blocks.md', PLAN);
  const pick = async (text, modifiers = []) => {
    await page.mouse.move(...(await panel.locate(text)).start);
    await panel.root.locator('.block-handle').click({ modifiers });
  };
  await pick('Second step');
  await panel.begin('Delete');
  await panel.finish();
  await pick('GitHub');
  await panel.begin('Explain');
  await panel.finish();
  await pick('two = 2');
  await pick('three = 3', ['Shift']);
  await panel.begin('Comment');
  await panel.finish('Lines');
  expect(places(await threads())).toEqual([
    ['delete', '- Second step'],
    ['explain', '| GitHub | read user |'],
    ['comment', 'const two = 2;\nconst three = 3;'],
  ]);
});

it('does all of it from the keyboard', async () => {
  const { page, window } = shared;
  const { panel, threads, result } = await shared.review('keys.md', PLAN);
  const press = async (keys) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key, { delay: 30 });
  };
  await window.command('View: Focus Active Editor Group');
  await panel.root.locator('article:focus').waitFor();
  await press('j j j Shift+J c');
  await panel.finish('Both steps');
  await panel.card('Both steps').waitFor();
  await panel.root.locator('article:focus-within').waitFor();
  await press('k k v v v Shift+ArrowRight Shift+ArrowRight e');
  await panel.finish();
  expect(places(await threads())).toEqual([
    ['comment', '- First step\n- Second step'],
    ['explain', 'in `l'],
  ]);

  await press('Escape p a');
  await panel.finish('A reply');
  await panel.card('A reply').waitFor();
  await press('Escape n x');
  await panel.card('Resolved').waitFor();
  await press('n Delete');
  await panel.root.getByText(/^Deleted t\d+/).waitFor();
  await press('u');
  await panel.card('A reply').waitFor();
  await press('?');
  await panel.root.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
  await press('Escape');
  await panel.button('Request changes (1)').focus();
  await press('Enter');
  expect((await result).stdout).toMatch(/Both steps\n\nI replied: A reply\n\nDeal with/);
});

it('edits, resolves and deletes with undo', async () => {
  const { panel, threads } = await shared.review('threads.md', PLAN);
  await panel.select('First step');
  await panel.begin('Comment');
  await eventually(() => panel.button('Add').isDisabled()).toBe(true);
  await panel.box.fill('Frist');
  await panel.button('Add').click();
  await panel.box.waitFor({ state: 'detached' });
  const act = async (name) => {
    await panel.root.locator('.card').hover();
    await panel.button(name).click();
  };
  await act('Edit');
  await panel.box.fill('First');
  await panel.button('Save').click();
  await panel.box.waitFor({ state: 'detached' });
  await act('Resolve');
  await panel.button('Request changes').waitFor();
  await act('Reopen');
  await panel.button('Request changes (1)').waitFor();
  await act('Delete thread');
  await eventually(threads).toEqual([]);
  await panel.button('Undo').click();
  await eventually(threads).toMatchObject([{ text: 'First', resolved: false }]);
});

it('loses no word to a click elsewhere, Escape, Cancel, an input method or a closed panel', async () => {
  const { page, window, sandbox } = shared;
  const { id, panel, threads } = await shared.review('words.md', PLAN);
  await panel.select('First step');
  await panel.begin('Comment');
  await page.keyboard.type('Kept ');
  const input = await page.context().newCDPSession(page);
  await input.send('Input.imeSetComposition', {
    text: 'にほん',
    selectionStart: 3,
    selectionEnd: 3,
  });
  for (const ctrlKey of [false, true])
    await panel.box.dispatchEvent('keydown', { key: 'Enter', isComposing: true, ctrlKey });
  await input.send('Input.insertText', { text: '日本' });
  await page.keyboard.press('Escape');
  await panel.document.getByText('Second step').click();
  await panel.button('Cancel').click();
  await panel.button('Undo').click();
  await panel.root.locator('textarea:focus').waitFor();
  await page.keyboard.press('End');
  await page.keyboard.type('!');
  await eventually(() => sandbox.store.drafts(id).list()).toMatchObject([{ text: 'Kept 日本!' }]);
  await window.closeEditors();
  expect(await threads()).toEqual([]);

  await sandbox.run(['review', 'words.md', '--no-wait']);
  const reopened = await window.panel();
  await eventually(() => reopened.box.inputValue()).toBe('Kept 日本!');
  expect(sandbox.store.drafts(id).list()).toHaveLength(1);
});

it('copies text, and takes a pasted image along by its path', async () => {
  const { page, window } = shared;
  const { panel, result } = await shared.review('paste.md', PLAN);
  await panel.select('Second step');
  await page.keyboard.press('Control+C');
  await eventually(() => window.clipboard()).toBe('Second step');
  await panel.begin('Comment');
  await page.keyboard.press('Control+V');
  await eventually(() => panel.box.inputValue()).toBe('Second step');

  await page.evaluate(
    async (bytes) => {
      await navigator.clipboard.write([
        new ClipboardItem({
          'image/png': new Blob([new Uint8Array(bytes)], { type: 'image/png' }),
        }),
      ]);
    },
    [...fs.readFileSync('media/icon.png')],
  );
  await page.keyboard.press('Control+V');
  await panel.root.getByRole('img', { name: 'Pasted image' }).waitFor();
  await panel.finish();
  await panel.button(/^Request changes/).click();
  const [, file] = /Image \(open it\): (.*\.png)/.exec((await result).stdout);
  expect(fs.readFileSync(file).readUInt32BE(16)).toBe(256);
});

it('keeps twenty comments on one screen apart, and brings the chosen one level with its text', async () => {
  const { sandbox, page } = shared;
  const words = Array.from({ length: 20 }, (_, index) => `word${index}x`);
  const { id, panel } = await shared.review('crowded.md', `# Crowded\n\n${words.join(' ')}\n`);
  const items = words.map((quote) => ({ file: 'crowded.md', text: `On ${quote}`, quote }));
  await sandbox.run(['comment', '--review', id, '--batch', '-'], { input: JSON.stringify(items) });
  await panel.card('On word19x').waitFor();
  const { start } = await panel.locate('rd15x');
  await page.mouse.click(...start);
  await eventually(async () =>
    Math.abs((await panel.card('On word15x').boundingBox()).y - start[1]),
  ).toBeLessThan(25);
  const overlapping = (cards) =>
    cards
      .map((card) => card.getBoundingClientRect().toJSON())
      .filter((box, index, boxes) => box.top < boxes[index - 1]?.bottom);
  await eventually(() => panel.root.locator('.card').evaluateAll(overlapping)).toEqual([]);
});
