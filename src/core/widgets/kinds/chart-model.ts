import { formatNumber, tidied } from './number-model';

export interface Series {
  name: string;
  /** `null` is a gap. */
  values: (number | null)[];
}

/** Any chart's data in one form: a value of each series at each point. */
export interface ChartData {
  kind: 'line' | 'bar' | 'sparkline' | 'donut';
  points: { label: string; color?: string }[];
  /** False if the points are only numbered. */
  hasLabels: boolean;
  series: Series[];
}

export interface Scale {
  low: number;
  /** Always above `low`. */
  high: number;
  ticks: number[];
}

export const valuesOf = ({ series }: Pick<ChartData, 'series'>): number[] =>
  series.flatMap(({ values }) => values.filter((value) => value !== null));

export function extentOf(values: number[]): [least: number, most: number] {
  return values.length === 0
    ? [0, 0]
    : [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** An axis with round steps that takes in all the values. A bar's length is honest only `fromZero`. */
export function scaleOf(values: number[], fromZero = false): Scale {
  let [least, most] = extentOf(fromZero ? [0, ...values] : values);
  // Values that are equal, or as good as equal, have no range of their own.
  if (most - least <= Math.abs(most) * 1e-9) [least, most] = extentOf([0, least, most]);
  if (most - least < 1e-300) [least, most] = [Math.min(least, 0), 1];
  const rough = most / 4 - least / 4;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((times) => times * power >= rough) ?? 10);
  const [first, last] = [Math.floor(tidied(least / step)), Math.ceil(tidied(most / step))];
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => tidied((first + at) * step));
  return { low: tidied(first * step), high: tidied(last * step), ticks };
}

/** How far along a range a value is, from 0 to 100. In a range of one value it is in the middle. */
export function along(value: number, { low, high }: Pick<Scale, 'low' | 'high'>): number {
  return high > low ? (100 * (value - low)) / (high - low) : 50;
}

/** Each value's share of the whole, from 0 to 100. There are none of a negative value or an empty whole. */
export function sharesOf(values: (number | null)[]): number[] | undefined {
  const sizes = values.map((value) => value ?? 0);
  const total = sizes.reduce((a, b) => a + b, 0);
  return total > 0 && sizes.every((size) => size >= 0)
    ? sizes.map((size) => (100 * size) / total)
    : undefined;
}

export function chartTable({ points, hasLabels, series }: ChartData): {
  head: string[];
  rows: string[][];
} {
  return {
    head: [hasLabels ? 'Label' : 'Point', ...series.map(({ name }) => name)],
    rows: points.map(({ label }, index) => [
      label,
      ...series.map(({ values }) => formatValue(values[index])),
    ]),
  };
}

export const formatValue = (value: number | null | undefined): string =>
  typeof value === 'number' ? formatNumber(value) : '–';

/** What a run of values does, for someone who cannot see it. */
export function describeTrend(given: (number | null)[], style?: string): string {
  const values = given.filter((value) => value !== null);
  const [first, last, least, most] = [values[0], values.at(-1), ...extentOf(values)].map((value) =>
    formatNumber(value ?? 0, style),
  );
  if (values.length === 0) return 'no values';
  if (values.length === 1) return `one value, ${first}`;
  if (least === most) return `${values.length} values, all ${first}`;
  return `${values.length} values from ${first} to ${last}, lowest ${least}, highest ${most}`;
}
