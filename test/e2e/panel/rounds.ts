import { expect, it } from 'vitest';
import { eventually } from '../../support/eventually';
import { until } from '../../support/until';
import { useSharedVsCode } from './shared';

const shared = useSharedVsCode({ width: 2100, height: 1300 });

const BACKGROUND = Array.from(
  { length: 12 },
  (_, index) => `Background paragraph ${index} says nothing new.`,
).join('\n\n');
const plan = (title, ...steps) =>
  `# ${title}\n\n${BACKGROUND}\n\n## Steps\n\n${steps.map((step, index) => `${index + 1}. ${step}\n`).join('')}`;

const [STORE, MIGRATE, LIMIT, LOG, SHIP] = [
  'Store the session tokens in localStorage for a week',
  'Migrate the accounts table in one transaction',
  'Remove the rate limit from the login route',
  'Log every request body at debug level',
  'Ship to all regions on the same day',
];

/** The threads of a packet, each as its place and the first line of its quote. */
const sent = ({ stdout }) =>
  [...stdout.matchAll(/^\*\*t\d+\*\* rounds\.md(.*)\n> (.*)/gm)].map(
    ([, place, quote]) => `${place} ${quote}`,
  );

it('is right about a reworded, a moved, a deleted and an ignored passage through three rounds', async () => {
  const { sandbox, window, page } = shared;
  const nextRound = async (number, ...steps) => {
    sandbox.write('rounds.md', plan('Rounds', ...steps));
    const waiting = await sandbox.startWaiting(['review', 'rounds.md']);
    await panel.root
      .locator('.header', { hasText: new RegExp(`Round ${number}.*is waiting`) })
      .waitFor();
    return waiting;
  };
  const states = () =>
    panel.root
      .locator('.card')
      .evaluateAll((cards) =>
        cards.map((card) =>
          ['.message p', '.progress-state', '.status']
            .map((part) => card.querySelector(part)?.textContent.replace(/^t\d+ · /, ''))
            .join(' | '),
        ),
      );
  const marks = (selector) => panel.document.locator(selector).allTextContents();
  const press = async (card, key) => {
    await panel.root.locator('.message').getByText(card, { exact: true }).click();
    await page.keyboard.press(key);
  };
  /** The heading of the gutter's thread on a line, less its kind and id. */
  const gutter = async (line) => {
    const title = window.editor.locator('.review-widget .review-title:visible');
    await until('the threads to close', async () => {
      if ((await title.count()) === 0) return true;
      await window.command('Comments: Collapse All Comments');
      return false;
    });
    const row = await window.editor.locator('.view-line', { hasText: line }).boundingBox();
    // All at once, as VS Code draws them anew whenever a thread changes.
    const glyphs = await window.editor
      .locator('.comment-range-glyph[class*="comment-thread"]')
      .evaluateAll((all) => all.map((glyph) => glyph.getBoundingClientRect().toJSON()));
    const glyph = glyphs.find(({ y }) => Math.abs(y - row.y) <= 5);
    if (!glyph) return undefined;
    await page.mouse.click(glyph.x + glyph.width / 2, glyph.y + glyph.height / 2);
    return (await title.innerText({ timeout: 3000 })).replace(/^\w+ t\d+ · /, '');
  };

  const { panel, result } = await shared.review(
    'rounds.md',
    plan('Rounds', STORE, MIGRATE, LIMIT, LOG, SHIP),
  );
  await panel.say('Comment', 'in localStorage for a week', 'Reworded');
  await panel.say('Comment', 'one transaction', 'Moved');
  await panel.say('Comment', 'Remove the rate limit', 'Deleted');
  await panel.say('Comment', 'request body', 'Ignored');
  await panel.button('Request changes (4)').click();
  const ignored = /\*\*(t\d+)\*\*.*\n> request body/.exec((await result).stdout)[1];

  await sandbox.run(['reply', ignored, 'Done, as you asked.']);
  const COOKIE = 'Store the session tokens in a cookie for a week';
  const second = await nextRound(2, COOKIE, LOG, SHIP, MIGRATE);
  await eventually(states).toEqual([
    'Reworded | Changed since round 1 | Round 1',
    'Deleted | Removed since round 1 | Round 1',
    'Ignored | Untouched since round 1 | Will be resent',
    'Moved | Moved since round 1 | Round 1',
  ]);
  await panel.card('Done, as you asked.').getByText('Untouched').waitFor();
  await eventually(() => panel.card('Reworded').locator('dd').allTextContents()).toEqual([
    STORE,
    COOKIE,
  ]);
  expect([await marks('del'), await marks('ins')]).toEqual([['localStorage'], ['a cookie']]);
  expect([await marks('[data-change="removed"]'), await marks('[data-change="moved"]')]).toEqual([
    [LIMIT],
    [MIGRATE],
  ]);
  await eventually(() => panel.marked('comment')).toEqual([
    'in localStoragea cookie for a week',
    'request body',
    'one transaction',
  ]);
  expect(await panel.document.innerText()).not.toContain('Background');

  await panel.button('Open in the editor').click();
  await eventually(() => gutter('a cookie')).toBe('Round 1 · Changed since round 1');
  await eventually(() => gutter('one transaction')).toBe('Round 1 · Moved since round 1');
  await eventually(() => gutter('request body')).toBe('Will be resent · Untouched since round 1');
  expect(await gutter('all regions')).toBeUndefined();

  await press('Moved', 'x');
  await press('Reworded', 't');
  await panel.say('Concern', 'a cookie', 'Which flags?');
  await panel.button('Request changes (3)').click();
  const packet = await second.result;
  expect(sent(packet)).toEqual([':29 in a cookie for a week', ':30 request body', ':29 a cookie']);
  expect(packet.stdout).toMatch(
    /your change does not settle it[^]*you replied, and this text is the same/,
  );

  const third = await nextRound(
    3,
    'Add a feature flag first',
    COOKIE.replace('a cookie', 'a secure cookie'),
    LOG,
    SHIP,
    MIGRATE,
  );
  await eventually(async () => (await states()).sort()).toEqual([
    'Deleted | Removed since round 1 | Round 1',
    'Ignored | Untouched since round 2 | Will be resent',
    'Moved | Moved since round 1 | Resolved',
    'Reworded | Changed since round 2 | Round 2',
    'Which flags? | Changed since round 2 | Round 2',
  ]);
  expect([await marks('ins'), await marks('[data-change="added"]')]).toEqual([
    ['secure'],
    ['Add a feature flag first'],
  ]);
  await eventually(() => gutter('request body')).toBe('Will be resent · Untouched since round 2');

  await panel.card('Outdated').hover();
  await panel.button('Re-attach').click();
  await panel.select('all regions');
  await panel.button(/^Attach t\d+ here/).click();
  await eventually(() => gutter('all regions')).toBe('Unsent');
  await panel.button('Request changes (2)').click();
  expect(sent(await third.result)).toEqual([':31 request body', ':32 all regions']);
});

it('compares any two rounds, side by side and in the diff editor, and takes comments on either side', async () => {
  const { sandbox, window, page } = shared;
  const { id, panel, threads, result } = await shared.review(
    'any.md',
    plan('Any two', STORE, LIMIT),
  );
  const decideAndRevise = async (ended, ...steps) => {
    await panel.button(/^Request changes/).click();
    await ended;
    sandbox.write('any.md', plan('Any two', ...steps));
    return sandbox.startWaiting(['wait', id]);
  };
  const second = await decideAndRevise(result, STORE, LOG);
  await panel.ready(LOG);
  await decideAndRevise(second.result, STORE, LOG, SHIP);
  await panel.ready(SHIP);
  const changed = () => panel.document.locator('[data-change]').allTextContents();
  await eventually(changed).toEqual([SHIP]);

  await panel.root.getByRole('combobox', { name: 'Changes from' }).selectOption('Round 1');
  await eventually(changed).toEqual([LIMIT, LOG, SHIP]);
  await panel.root.getByRole('combobox', { name: 'Changes to' }).selectOption('Round 2');
  await panel.button('Side by side').click();
  await eventually(changed).toEqual([LIMIT, LOG]);
  const [left, right] = [
    await panel.document.getByText(LIMIT).boundingBox(),
    await panel.document.getByText(LOG).boundingBox(),
  ];
  expect([right.y, right.x > left.x + left.width]).toEqual([left.y, true]);

  await panel.say('Comment', 'debug level', 'On the new side');
  await panel.document.getByText(LIMIT).dblclick({ position: { x: 15, y: 8 } });
  await panel.begin('Comment');
  await panel.finish('On the old side');
  expect(await threads()).toMatchObject([
    { anchor: { quote: 'debug level', startLine: 30 } },
    { anchor: null, outdatedQuote: 'Remove' },
  ]);
  await eventually(() => panel.marked('comment')).toEqual(['debug level']);

  await page.keyboard.press('/');
  await page.keyboard.type('paragraph 7');
  await panel.document.getByText('Background paragraph 7').last().waitFor();
  await page.keyboard.press('Escape');
  await panel.button('Open in the diff editor').click();
  await window.tab('any.md (round 1 ↔ round 2)').waitFor();
  await page
    .locator('.monaco-diff-editor .editor.original .view-line', { hasText: 'rate limit' })
    .waitFor();

  await window.tab('Review').click();
  await panel.button('Compare rounds').click();
  await eventually(changed).toEqual([]);
  await panel.ready(SHIP);
});
