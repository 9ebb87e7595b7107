import { formatNumber } from './number-model';

/** A headline figure, as a dashboard, a report and a slide show it. */
export interface Metric {
  label: string;
  value: number | string;
  /** The change, in percent. */
  delta?: number;
  trend: (number | null)[];
  target?: number | string;
  format?: 'number' | 'currency' | 'percent';
}

export function formatFigure(figure: number | string, { format }: Metric): string {
  return typeof figure === 'number' ? formatNumber(figure, format) : figure;
}

export function formatDelta(delta: number): string {
  return `${delta > 0 ? '+' : ''}${formatNumber(delta)}%`;
}

/** How much of its target a metric has reached, in percent, if that can be said. */
export function reachOf({ value, target }: Metric): number | undefined {
  return typeof value === 'number' && typeof target === 'number' && value >= 0 && target > 0
    ? Math.round((100 * value) / target)
    : undefined;
}
