import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { SpanMapper } from '../../src/core/anchors/span-mapper';
import { Lines } from '../../src/core/text/lines';
import { commentsOn, planOf } from './plans';
import { baseline, interleaved, limitRow, ratioRow } from './report';

/** Rewords a tenth of the lines, joins some, and moves the first sections to the end. */
function revised(text) {
  const edited = text
    .split('\n')
    .map((line, index) => (index % 10 === 3 ? line.replace(/ (\w+) /, ' only $1 now ') : line))
    .join('\n')
    .replace(/(orders_\d*7` at start-up.*)\n/g, '$1 ');
  const cut = edited.indexOf('## Step 9:');
  return edited.slice(cut) + edited.slice(0, cut);
}

/** The time to place a comment for each ten lines, in what `revise` makes of a plan. */
function placing(lineCount, revise) {
  const before = planOf('Plan', lineCount);
  const [after, lines] = [revise(before), new Lines(before)];
  const spans = commentsOn('', before, lineCount / 10).map(({ line }) => lines.spanOf(line));
  return () => {
    const began = performance.now();
    const mapper = new SpanMapper(before, after);
    const placed = spans.filter((span) => mapper.map(span)).length;
    const ms = performance.now() - began;
    // Giving up early would be fast too.
    if (revise === revised && placed < spans.length) throw new Error(`Only ${placed} were placed.`);
    return ms;
  };
}

export async function placingRows() {
  const shifted = (letter) => String.fromCharCode(97 + ((letter.charCodeAt(0) - 96) % 26));
  const ms = await interleaved(7, {
    usual: placing(5000, revised),
    tenfold: placing(50_000, revised),
    reversed: placing(20_000, (text) => text.split('\n').reverse().join('\n')),
    rewritten: placing(20_000, (text) => text.replace(/[a-z]/g, shifted)),
  });
  return [
    limitRow('Placing 500 comments in a revised 5,000 lines', ms.usual, 'ms', 100),
    ratioRow('Ten times the lines and comments', ms.tenfold, ['that', ms.usual], 12),
    baseline('2,000 comments, 20,000 lines reversed', ms.reversed),
    baseline('2,000 comments, 20,000 lines rewritten', ms.rewritten),
  ];
}

/** `corpus` is a folder with `score.mjs` and the labelled set `dev`. It is not a part of the project. */
export function scoreRows({ corpus }) {
  const scorer = path.join(corpus, 'score.mjs');
  if (!fs.existsSync(scorer)) return [{ name: 'Anchor corpus', measured: `not run: no ${scorer}` }];
  const command = [process.execPath, 'scripts/run.mjs', 'test/bench/map-spans.ts'];
  const output = execFileSync(process.execPath, [
    scorer,
    path.join(corpus, 'dev'),
    '--',
    ...command,
  ]);
  const { cases, right, misplaced } = JSON.parse(output.toString().trim().split('\n').at(-1));
  const share = (count) => `${count} of ${cases}, ${((100 * count) / cases).toFixed(1)}%`;
  return [
    {
      name: 'Corpus comments placed right',
      measured: share(right),
      target: '≥ 99%',
      met: right / cases >= 0.99,
    },
    {
      name: 'Corpus comments misplaced',
      measured: share(misplaced),
      target: '≤ 0.3%',
      met: misplaced / cases <= 0.003,
    },
  ];
}
