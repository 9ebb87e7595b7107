import { expect, it } from 'vitest';
import { openReview } from '../../src/app/open';
import { entryHash } from '../../src/core/answer-updates';
import { pageOn } from '../support/page-calls';
import { useSandbox } from '../support/use-sandbox';

it('takes an answer only in place of what its page had seen, item by item', async () => {
  const sandbox = useSandbox();
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  const { call } = pageOn(live);
  const entry = (text) => (text === null ? null : { text });
  const change = (items) =>
    call('changeAnswer', {
      key: 'form',
      entries: items.map(([id, text]) => [id, entry(text)]),
      replaces: items.map(([id, , seen]) => [id, [entryHash(entry(seen))]]),
    });
  const stored = () => Object.fromEntries(live.review.answers.get('form').entries);

  expect(await change([['db', 'Postgres', null]])).toEqual([]);
  expect(
    await change([
      ['db', 'SQLite', null],
      ['ttl', 'A day', null],
    ]),
  ).toEqual(['db']);
  expect(await change([['db', null, 'MySQL']])).toEqual(['db']);
  // Two devices that agree are in no conflict.
  expect(await change([['db', 'Postgres', 'MySQL']])).toEqual([]);
  expect(stored()).toEqual({ db: { text: 'Postgres' }, ttl: { text: 'A day' } });

  expect(await change([['db', null, 'Postgres']])).toEqual([]);
  // What was taken back elsewhere does not come back unasked.
  expect(await change([['db', 'Postgres 16', 'Postgres']])).toEqual(['db']);
  expect(stored()).toEqual({ ttl: { text: 'A day' } });
});
