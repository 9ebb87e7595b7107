import fc from 'fast-check';

const WORDS =
  'cache token queue retry index schema worker export login cursor upload quota ledger socket vault bucket shard lease banner metric digest router cookie tenant invoice backup mirror filter alias policy'.split(
    ' ',
  );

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

  words(count) {
    return Array.from({ length: count }, () => `${this.pick(WORDS)}${this.below(90) + 10}`);
  }
}
