export function percentile(samples, share) {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1];
}

export const median = (samples) => percentile(samples, 0.5);

/** Runs each of `cases` in turn, `rounds` times over, so that a busy spell slows them all alike. */
export async function interleaved(rounds, cases) {
  const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  // Round 0 warms the caches, and is not counted.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, measure] of Object.entries(cases)) {
      const taken = await measure(round);
      if (round > 0) samples[name].push(taken);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, all]) => [name, median(all)]));
}

export const baseline = (name, ms) => ({ name, measured: `${ms.toFixed(0)} ms` });

export const ratioRow = (name, ms, [against, baseMs], most) => ({
  name,
  measured: `${ms.toFixed(0)} ms, ${(ms / baseMs).toFixed(2)}× ${against}`,
  target: `≤ ${most}×`,
  met: ms / baseMs <= most,
});

export const limitRow = (name, value, unit, most, beside = '') => ({
  name,
  measured: `${value.toFixed(value < 1 ? 2 : value < 20 ? 1 : 0)} ${unit}${beside}`,
  target: `≤ ${most} ${unit}`,
  met: value <= most,
});

export function markdownTable(rows) {
  const cells = rows.map(({ name, measured, target = '', met }) => [
    name,
    measured,
    target,
    met === undefined ? '' : met ? 'met' : 'MISSED',
  ]);
  const all = [['Work', 'Measured', 'Target', 'Result'], ...cells];
  const widths = all[0].map((_, column) => Math.max(...all.map((row) => row[column].length)));
  all.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return all
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
