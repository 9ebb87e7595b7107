import { expect, it } from 'vitest';
import { Owner } from '../../src/app/owner';

it.each([
  [['b'], 'b failed.'],
  [['a', 'c'], 'c failed. a failed.'],
])('disposes all that it owns though %j fail, and then says so', (failing, message) => {
  const [owner, disposed] = [new Owner(), []];
  for (const name of ['a', 'b', 'c'])
    owner.own({
      dispose() {
        disposed.push(name);
        if (failing.includes(name)) throw new Error(`${name} failed.`);
      },
    });
  expect(() => owner.dispose()).toThrow(message);
  owner.dispose();
  expect(disposed).toEqual(['c', 'b', 'a']);
});
