// `npm run bench` runs every group; `npm run bench -- open hook` runs those two.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { buildVsix } from '../../scripts/vsix';
import { idleRows, leakRows } from './all-day';
import { placingRows, scoreRows } from './anchors';
import { hookRows, verdictRows } from './callers';
import { changesRows } from './changes';
import { discoverRows, recallRows } from './discover';
import { frameRows, sliderRows } from './frames';
import { planGrowthRows } from './growth-plans';
import { widgetGrowthRows } from './growth-widgets';
import { libraryRows } from './library';
import { openingRows } from './opening';
import { markdownTable } from './report';
import { inVsCode } from './rig';
import { activationRows, bundleRows } from './start-up';
import { sizeRows } from './stores';

const WITHOUT_VS_CODE = {
  bundle: bundleRows,
  changes: changesRows,
  discover: discoverRows,
  recall: recallRows,
  placing: placingRows,
  score: scoreRows,
  sizes: sizeRows,
  plans: planGrowthRows,
  widgets: widgetGrowthRows,
};
const IN_VS_CODE = {
  open: openingRows,
  frames: frameRows,
  slider: sliderRows,
  hook: hookRows,
  verdict: verdictRows,
  leaks: leakRows,
  idle: idleRows,
  activation: activationRows,
  library: libraryRows,
};
const GROUPS = { ...WITHOUT_VS_CODE, ...IN_VS_CODE };

const options = {
  corpus: { type: 'string', default: '../shared/corpus' },
  history: { type: 'string', default: '.' },
} as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS);
if (!chosen.every((name) => Object.hasOwn(GROUPS, name))) {
  console.error(`The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}

await buildVsix();
const rows = [];
for (const name of chosen) {
  console.error(`Measuring: ${name}`);
  const measure = GROUPS[name];
  const measured = await (Object.hasOwn(IN_VS_CODE, name) ? inVsCode(measure) : measure(values));
  // At once too, as a later group may fail or take minutes.
  for (const row of measured) console.error(`  ${row.name}: ${row.measured}`);
  rows.push(...measured);
}
const load = os.loadavg()[0].toFixed(1);
console.log(`\n${os.availableParallelism()} cores of ${os.cpus()[0].model}, load ${load}\n`);
console.log(markdownTable(rows));
process.exitCode = rows.some(({ met }) => met === false) ? 1 : 0;
