import * as z from 'zod/mini';
import { label, number, oneOf, shown } from '../fields';
import { markdownTable } from '../words';
import { chartValues } from './chart-fields';
import { formatDelta, formatFigure, type Metric } from './metric-model';

const figure = z.pipe(
  z.transform((given: unknown) =>
    given === undefined || Number.isFinite(given) ? given : shown(given),
  ),
  z.union([z.number(), z.string()]),
);

/** "+4%" is 4. */
const percentage = z.pipe(
  z.transform((given: unknown) => (typeof given === 'string' ? given.replace(/%\s*$/, '') : given)),
  number,
);

export const metric: z.ZodMiniType<Metric> = z.object({
  label,
  value: figure,
  delta: z.optional(percentage),
  trend: chartValues,
  target: z.optional(figure),
  format: z.optional(oneOf('number', 'currency', 'percent')),
});

const COLUMNS: [head: string, cell: (metric: Metric) => string][] = [
  ['Metric', (each) => each.label],
  ['Value', (each) => formatFigure(each.value, each)],
  ['Change', ({ delta }) => (delta === undefined ? '' : formatDelta(delta))],
  ['Target', (each) => formatFigure(each.target ?? '', each)],
  ['Trend', (each) => each.trend.map((value) => formatFigure(value ?? '–', each)).join(' → ')],
];

/** A table of the columns that any of them fills. */
export function plainMetrics(metrics: Metric[]): string | undefined {
  if (metrics.length === 0) return undefined;
  const columns = COLUMNS.filter(([, cell]) => metrics.some(cell));
  return markdownTable(
    columns.map(([head]) => head),
    metrics.map((each) => columns.map(([, cell]) => cell(each))),
  );
}
