// `npm run bench` runs every group; `npm run bench -- open hook` runs those two.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { parseArgs } from 'node:util';
import { buildVsix } from '../../scripts/vsix';
import { GROUPS } from './groups';
import { markdownTable } from './report';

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

/** In a process of its own, as the heap that one group leaves slows the next one's large cases. */
async function rowsOf(name) {
  const child = fork('scripts/run.mjs', ['test/bench/one-group.ts', name, JSON.stringify(values)]);
  let rows;
  child.once('message', (sent) => (rows = sent));
  await once(child, 'close');
  return rows ?? [{ name: `The group "${name}"`, measured: 'failed: see above', met: false }];
}

await buildVsix();
const rows = [];
for (const name of chosen) {
  console.error(`Measuring: ${name}`);
  const measured = await rowsOf(name);
  // At once too, as a later group may fail or take minutes.
  for (const row of measured) console.error(`  ${row.name}: ${row.measured}`);
  rows.push(...measured);
}
const load = os.loadavg()[0].toFixed(1);
console.log(`\n${os.availableParallelism()} cores of ${os.cpus()[0].model}, load ${load}\n`);
console.log(markdownTable(rows));
process.exitCode = rows.some(({ met }) => met === false) ? 1 : 0;
