import type { VNode } from 'preact';
import {
  along,
  extentOf,
  formatValue,
  valuesOf,
  type ChartData,
} from '../../../../src/core/widgets/kinds/chart-model';
import { shortNumber } from '../../../../src/core/widgets/kinds/number-model';
import { toneOf } from '..';
import { inksOf } from './inks';

/* The charts of one series, whose labels and values stand beside the marks as real text. */

/** Bars lie down, so that long labels can be read. */
export function Bars({ data }: { data: ChartData }): VNode {
  const [low, high] = extentOf([0, ...valuesOf(data)]);
  const xOf = (value: number): number => (high > low ? along(value, { low, high }) : 0);
  return (
    <div class="chart-bars" role="list">
      {data.points.map(({ label, color }, index) => {
        const value = data.series[0]?.values[index];
        return (
          <div role="listitem" class={`tone-${toneOf(color)}`}>
            <span>{label}</span>
            <svg aria-hidden="true">
              <rect
                class="chart-mark"
                x={`${xOf(Math.min(0, value ?? 0))}%`}
                width={`${Math.abs(xOf(value ?? 0) - xOf(0))}%`}
                y="15%"
                height="70%"
              />
              <line class="chart-rule zero" x1={`${xOf(0)}%`} x2={`${xOf(0)}%`} y2="100%" />
            </svg>
            <span class="chart-number">{formatValue(value)}</span>
          </div>
        );
      })}
    </div>
  );
}

export function Donut({ data, shares }: { data: ChartData; shares: number[] }): VNode {
  const inks = inksOf(data.points.map(({ color }) => color));
  const total = shortNumber(valuesOf(data).reduce((a, b) => a + b, 0));
  const gap = shares.filter(Boolean).length > 1 ? 0.5 : 0;
  let end = 0;
  const slices = shares.map((share, index) => {
    const length = Math.max(share - gap, share / 2);
    end += share;
    return (
      <circle
        class={`chart-slice ${inks[index]}`}
        r={40}
        pathLength={100}
        stroke-dasharray={`${length} ${100 - length}`}
        stroke-dashoffset={share - end}
      />
    );
  });
  return (
    <div class="chart-donut">
      <svg viewBox="-50 -50 100 100" role="img" aria-label={`Donut chart. The total is ${total}.`}>
        <g transform="rotate(-90)">{slices}</g>
        <text>{total}</text>
      </svg>
      <div role="list">
        {data.points.map(({ label }, index) => (
          <div role="listitem" class={inks[index]}>
            <svg width={10} height={10} aria-hidden="true">
              <rect class="chart-mark" width={10} height={10} rx={2} />
            </svg>
            <span>{label}</span>
            <span class="chart-number">{formatValue(data.series[0]?.values[index])}</span>
            <span class="chart-number muted">{shares[index]?.toFixed(1)}%</span>
          </div>
        ))}
      </div>
    </div>
  );
}
