import fc from 'fast-check';

const LETTERS = [...'abcdefghijklmnopqrtuvxyz'];

/** The choices of one day. The same seed gives the same day. */
export class Dice {
  private numbers;
  private count = 0;

  constructor(seed) {
    this.numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1500 });
  }

  below(limit) {
    return this.numbers[this.count++ % this.numbers.length] % limit;
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  pick(items) {
    return items[this.below(items.length || 1)];
  }

  /** Made up, so that no line looks like another: a lookalike in a deleted line's place is taken for its rewording. */
  words(count) {
    const word = (number) =>
      [0, 1, 2, 3, 4, 5].map((at) => LETTERS[Math.floor(number / 24 ** at) % 24]).join('');
    return Array.from({ length: count }, () => word(this.below(24 ** 6)));
  }
}
