/** A plan as words with identities, so that a test knows where each went through any edits. */

const VOCABULARY =
  `the the the a a of to to and and in for with is it that on not each every when before after service token cache
  request user session table index queue worker retry limit error log test deploy config route handler
  schema column migration client server cookie header timeout batch flag metric alert owner read write
  store remove check send return parse build update rename expire refresh validate backfill rollback
  slow stale empty signed private nightly shared legacy optional missing second first latest`.split(
    /\s+/,
  );

/** A small seeded generator: a failure is reproduced by its one seed. */
function randomFrom(seed) {
  return (below) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % below;
  };
}

export class Plan {
  random;
  blocks = [];
  /** The words under the comment. Edits leave them alone, but for `rewordQuote` and `deleteQuote`. */
  quote = [];

  constructor(seed) {
    this.random = randomFrom(seed);
    this.blocks = Array.from({ length: 6 + this.random(8) }, () => this.newBlock());
    const { words } = this.pick(this.blocks);
    const length = 1 + this.random(8);
    const first = this.random(words.length - length + 1);
    this.quote = words.slice(first, first + length);
  }

  pick(items) {
    return items[this.random(items.length)];
  }

  newWords(count, vocabulary = VOCABULARY) {
    return Array.from({ length: count }, () => ({ text: this.pick(vocabulary) }));
  }

  newBlock(words = this.newWords(14 + this.random(40))) {
    return {
      words,
      style: this.pick(['prose', 'prose', 'item', 'quote']),
      width: this.pick([40, 72, 100, 999]),
    };
  }

  get home() {
    return this.blocks.find(({ words }) => words.includes(this.quote[0]));
  }

  private takeOther() {
    return this.blocks.splice(
      this.blocks.indexOf(this.pick(this.blocks.filter((block) => block !== this.home))),
      1,
    )[0];
  }

  private put(block) {
    this.blocks.splice(this.random(this.blocks.length + 1), 0, block);
  }

  edits = {
    rewrap: () => (this.home.width = 30 + this.random(70)),
    rewrapAll: () => this.blocks.forEach((block) => (block.width = 30 + this.random(70))),
    restyle: () => (this.home.style = this.pick(['prose', 'item', 'quote'])),
    insert: () => this.put(this.newBlock()),
    remove: () => this.blocks.length > 3 && this.takeOther(),
    move: () => this.put(this.blocks.splice(this.blocks.indexOf(this.home), 1)[0]),
    repeatQuote: () => {
      const copy = this.quote.map(({ text }) => ({ text }));
      this.put(this.newBlock([...this.newWords(8), ...copy, ...this.newWords(8)]));
    },
    split: () => {
      const { home } = this;
      const at = 8 + this.random(Math.max(1, home.words.length - 16));
      if (at + 8 > home.words.length || this.quote.slice(1).includes(home.words[at])) return;
      this.blocks.splice(this.blocks.indexOf(home) + 1, 0, {
        ...home,
        words: home.words.splice(at),
      });
    },
    join: () => {
      const { home } = this;
      const [next] = this.blocks.splice(this.blocks.indexOf(home) + 1, 1);
      home.words.push(...(next?.words ?? []));
    },
    rewordNearby: () => {
      const { words } = this.home;
      const at = this.random(words.length);
      if (!this.quote.includes(words[at]))
        words.splice(at, 1, ...this.newWords(1 + this.random(2), ['quickly', 'maybe']));
    },
  };

  /** Puts new words in place of the quote's word in the `middle`, or one at an `end`. */
  rewordQuote(round, where) {
    const { words } = this.home;
    const at = where === 'middle' ? this.quote.length >> 1 : this.pick([0, this.quote.length - 1]);
    const added = this.newWords(1 + this.random(2), [`fresh${round}`, `novel${round}`]);
    words.splice(words.indexOf(this.quote[at]), 1, ...added);
    this.quote.splice(at, 1, ...added);
  }

  deleteQuote() {
    this.blocks.splice(this.blocks.indexOf(this.home), 1);
  }

  /** The text, and the span of the quote in it. */
  render() {
    let [text, number] = ['# Plan\n', 0];
    const span = { start: -1, end: -1 };
    for (const { words, style, width } of this.blocks) {
      const [marker, indent] = {
        prose: ['', ''],
        quote: ['> ', '> '],
        item: [`${++number}. `, '   '],
      }[style];
      text += `\n${marker}`;
      for (const [index, word] of words.entries()) {
        const column = text.length - text.lastIndexOf('\n');
        if (index > 0) text += column + word.text.length > width ? `\n${indent}` : ' ';
        if (word === this.quote[0]) span.start = text.length;
        text += word.text;
        if (word === this.quote.at(-1)) span.end = text.length;
      }
      text += '\n';
    }
    return { text, span: span.start < 0 ? null : span };
  }
}
