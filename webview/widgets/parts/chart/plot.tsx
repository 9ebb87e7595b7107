import type { VNode } from 'preact';
import {
  along,
  describeTrend,
  formatValue,
  scaleOf,
  valuesOf,
  type ChartData,
} from '../../../../src/core/widgets/kinds/chart-model';
import { shortNumber } from '../../../../src/core/widgets/kinds/number-model';
import { inksOf } from './inks';
import { Line } from './line';

/** So that lines differ by more than colour. */
const DASHES = [undefined, '7 4', '2 4', '10 4 2 4'];
const MOST_DOTS = 40;
/** About as many as fit under the narrowest plot. */
const AXIS_CHARACTERS = 44;

/** Lines or upright bars over two axes. */
export function Plot({ data, isBars }: { data: ChartData; isBars: boolean }): VNode {
  const { points, series } = data;
  const scale = scaleOf(valuesOf(data), isBars);
  const inks = inksOf(series.map(() => undefined));
  const band = 100 / points.length;
  const barWidth = Math.min(12, (0.76 * band) / series.length);
  const xOf = (index: number): number => (index + 0.5) * band;
  const yOf = (value: number): number => 100 - along(value, scale);
  const longest = points.reduce((most, { label }) => Math.max(most, label.length), 1);
  const every = Math.ceil((points.length * (Math.min(longest, 12) + 1)) / AXIS_CHARACTERS);
  const tickLabels = scale.ticks.map((tick) => shortNumber(tick, 11));
  const summary = series.map(({ name, values }) => `${name}: ${describeTrend(values)}.`);

  return (
    <>
      <div
        class="chart-plot"
        role="img"
        aria-label={`${isBars ? 'Bar' : 'Line'} chart. ${summary.join(' ')}`}
      >
        <div class="chart-values">
          {tickLabels.map((label) => (
            <span>{label}</span>
          ))}
        </div>
        <svg>
          {scale.ticks.map((tick) => (
            <line
              class={tick === 0 ? 'chart-rule zero' : 'chart-rule'}
              x2="100%"
              y1={`${yOf(tick)}%`}
              y2={`${yOf(tick)}%`}
            />
          ))}
          {series.map(({ name, values }, at) => {
            const titleOf = (index: number): string =>
              `${name}, ${points[index]?.label}: ${formatValue(values[index])}`;
            return (
              <g class={inks[at]}>
                {isBars ? (
                  values.map((value, index) => (
                    <rect
                      class="chart-mark"
                      x={`${xOf(index) + (at - series.length / 2 + 0.04) * barWidth}%`}
                      width={`${0.92 * barWidth}%`}
                      y={`${yOf(Math.max(0, value ?? 0))}%`}
                      height={`${Math.abs(yOf(value ?? 0) - yOf(0))}%`}
                    >
                      <title>{titleOf(index)}</title>
                    </rect>
                  ))
                ) : (
                  <Line
                    values={values}
                    range={scale}
                    xOf={xOf}
                    hasDots={points.length <= MOST_DOTS}
                    dashes={DASHES[at % DASHES.length]}
                    titleOf={titleOf}
                  />
                )}
              </g>
            );
          })}
        </svg>
        <div class="chart-labels">
          {points.map(
            ({ label }, index) =>
              index % every === 0 && (
                <span style={{ left: `${xOf(index)}%`, maxWidth: `${band * every}%` }}>
                  {label}
                </span>
              ),
          )}
        </div>
      </div>
      {series.some(({ name }) => name !== 'Value') && (
        <div class="chart-legend">
          {series.map(({ name }, at) => (
            <span class={inks[at]}>
              <svg width={isBars ? 10 : 22} height={10} aria-hidden="true">
                {isBars ? (
                  <rect class="chart-mark" width={10} height={10} rx={2} />
                ) : (
                  <path
                    class="chart-line"
                    d="M0 5h22"
                    stroke-dasharray={DASHES[at % DASHES.length]}
                  />
                )}
              </svg>
              {name}
            </span>
          ))}
        </div>
      )}
    </>
  );
}
