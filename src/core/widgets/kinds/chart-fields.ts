import * as z from 'zod/mini';
import { MAX_ACROSS } from '../../limits';
import { label, listOf, number, oneOf, optionalList, text } from '../fields';
import { markdownTable } from '../words';
import { chartTable, valuesOf, type ChartData } from './chart-model';

/* What a chart-block and a slide's chart share. */

export const chartKind = oneOf('line', 'bar', 'sparkline', 'donut');
export const chartValues = optionalList(z.nullable(number));
const labelledValues = optionalList(z.object({ label, value: number, color: z.optional(text) }));

export const chartFields = {
  caption: z.optional(text),
  values: chartValues,
  series: z._default(
    listOf(z.object({ name: z.optional(label), values: chartValues }), 0, MAX_ACROSS),
    [],
  ),
  /** For the points of `values` or `series`. */
  labels: optionalList(text),
  items: labelledValues,
  slices: labelledValues,
};

type ChartFields = z.output<z.ZodMiniObject<typeof chartFields>> & { kind?: ChartData['kind'] };

/** Any kind of chart takes any form of data. Given several, it takes the one that is meant for it. */
export function chartData(fields: ChartFields): ChartData {
  const { values, series, labels, items, slices } = fields;
  const kind = fields.kind ?? (slices.length > 0 ? 'donut' : items.length > 0 ? 'bar' : 'line');
  const labelled = (kind === 'donut' ? [slices, items] : [items, slices]).find(
    (list) => list.length > 0,
  );
  const prefersValues = series.length === 0 || (kind === 'sparkline' && values.length > 0);
  const runs = prefersValues ? [{ name: undefined, values }] : series;
  const length = runs.reduce((most, run) => Math.max(most, run.values.length), 0);
  if (labelled && (kind === 'bar' || kind === 'donut' || length === 0))
    return {
      kind,
      points: labelled.map((point) => ({ label: point.label, color: point.color })),
      hasLabels: true,
      series: [{ name: 'Value', values: labelled.map(({ value }) => value) }],
    };
  return {
    kind,
    points: Array.from({ length }, (_, index) => ({ label: labels[index] ?? String(index + 1) })),
    hasLabels: labels.length > 0,
    series: runs.map((run, index) => ({
      name: run.name ?? (runs.length > 1 ? `Series ${index + 1}` : 'Value'),
      values: run.values,
    })),
  };
}

export function plainChart(data: ChartData): string {
  const { head, rows } = chartTable(data);
  return valuesOf(data).length > 0 ? markdownTable(head, rows) : 'This chart has no values.';
}
