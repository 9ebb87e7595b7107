import { SignoffError } from '../../src/core/errors';
import { PARSERS, tokensFor } from '../support/plan-parsers';
import { median, ratioRow } from './report';

/** In characters. The shortest is past the size up to which a paragraph is parsed in one piece. */
const [SHORTEST, LONGEST] = [10_000, 300_000];
/** A quicker run ends before any of its garbage is collected, and so makes the tenfold one look slow. */
const WANTED_MS = 60;
/** What takes less than this on ten times the longest text is too quick for its growth to matter. */
const LEAST_MS = 200;
const MOST_GROWTH = 12;

/** What one token over and over does not reach. A part in a list is repeated. */
const SHAPES = {
  Markdown: [
    ['[', ['a\n']],
    ['[a]: b "', ['a\n']],
    ['http://', ['a'], '.b.c'],
    ['http://a.b/', [')']],
    ['<div', [' ']],
    ['a|b\n-', [' ']],
    ['```\n', ['\n']],
    [['- :::question\n']],
    [['*a '], ['a_ ']],
    [['['], [']']],
    [['|a'], '\n', ['|-'], '\n', ['|b\n']],
  ],
  'share links': [['https://a.b', ['/']]],
  packets: [[['\n']]],
  "a model's replies": [[['`']], [['```\n']]],
  crit: [[['```suggestion\n']]],
};

function textOf(shape, length) {
  const share = length / shape.filter(Array.isArray).length;
  const parts = shape.map((part) =>
    Array.isArray(part) ? part[0].repeat(share / part[0].length) : part,
  );
  return `${parts.join('')}x`;
}

/** The processor's time, which other programs on the machine disturb less than the clock's. */
function millisecondsFor(name, text) {
  const began = process.cpuUsage();
  try {
    PARSERS[name][1](text);
  } catch (error) {
    if (!(error instanceof SignoffError)) throw error;
  }
  return process.cpuUsage(began).user / 1000;
}

function growthOf(name, shape) {
  const middle = (length) => {
    const text = textOf(shape, length);
    return median([1, 2, 3].map(() => millisecondsFor(name, text)));
  };
  let length = SHORTEST;
  while (length < LONGEST && middle(length) < WANTED_MS) length = Math.min(LONGEST, 2 * length);
  return { name, shape, length, small: middle(length), large: middle(10 * length) };
}

/** Of the parser's tokens, each over and over, the one that costs it most. */
function slowestShape(name) {
  return tokensFor(name)
    .flatMap((token) => [[[token]], ['a', [token]]])
    .map((shape) => ({ shape, ms: millisecondsFor(name, textOf(shape, SHORTEST)) }))
    .sort((a, b) => b.ms - a.ms)[0].shape;
}

function nameOf({ name, shape }) {
  const parts = shape.map((part) =>
    Array.isArray(part) ? `${JSON.stringify(part[0])}…` : JSON.stringify(part),
  );
  return `${name}, ${parts.join(' ').replaceAll('|', '\\|')}`;
}

export function planGrowthRows() {
  const all = Object.keys(PARSERS).flatMap((name) =>
    [slowestShape(name), ...(SHAPES[name] ?? [])].map((shape) => growthOf(name, shape)),
  );
  const growth = ({ small, large }) => large / small;
  const cost = ({ large, length }) => large / length;
  const slow = all.filter(({ large }) => large >= LEAST_MS).sort((a, b) => growth(b) - growth(a));
  const [[steepest], [slowest]] = [slow, all.toSorted((a, b) => cost(b) - cost(a))];
  const within = all.length - slow.filter((each) => growth(each) > MOST_GROWTH).length;
  const row = (label, each) =>
    ratioRow(
      `${label}: ${nameOf(each)}, ${each.length / 100} kB`,
      each.large,
      ['a tenth of it', each.small],
      MOST_GROWTH,
    );
  return [
    {
      name: `Awkward texts for ${Object.keys(PARSERS).length} readers of plans and imports`,
      measured: `${within} of ${all.length} within ${MOST_GROWTH}× for ten times the text`,
    },
    row('The steepest', steepest),
    row('The slowest', slowest),
  ];
}
