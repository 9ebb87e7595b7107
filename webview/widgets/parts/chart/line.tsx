import type { VNode } from 'preact';
import {
  along,
  describeTrend,
  extentOf,
  valuesOf,
  type Scale,
} from '../../../../src/core/widgets/kinds/chart-model';
import { addStyles } from '..';
import css from './chart.part.css';

addStyles(css);

interface LineProps {
  values: (number | null)[];
  range: Pick<Scale, 'low' | 'high'>;
  /** Where a point is, from 0 to 100 across. */
  xOf: (index: number) => number;
  hasDots?: boolean;
  dashes?: string;
  titleOf?: (index: number) => string;
}

/** Drawn in percentages, so that it fits any width, on paper too, without being measured. */
export function Line({ values, range, xOf, hasDots, dashes, titleOf }: LineProps): VNode {
  const yOf = (value: number): number => 100 - along(value, range);
  const isGap = (index: number): boolean => (values[index] ?? null) === null;
  const path = values.map((value, index) =>
    value === null ? '' : `${isGap(index - 1) ? 'M' : 'L'}${xOf(index)} ${yOf(value)}`,
  );
  // A value between two gaps makes no line.
  const needsDot = (index: number): boolean =>
    index === values.length - 1 || (isGap(index - 1) && isGap(index + 1));
  return (
    <>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <path class="chart-line" d={path.join('')} stroke-dasharray={dashes} />
      </svg>
      {values.map(
        (value, index) =>
          value !== null &&
          (hasDots === true || needsDot(index)) && (
            <circle class="chart-mark" cx={`${xOf(index)}%`} cy={`${yOf(value)}%`} r={3}>
              {titleOf && <title>{titleOf(index)}</title>}
            </circle>
          ),
      )}
    </>
  );
}

interface SparklineProps {
  values: (number | null)[];
  label: string;
  format?: string;
}

export function Sparkline({ values, label, format }: SparklineProps): VNode {
  const [low, high] = extentOf(valuesOf({ series: [{ name: label, values }] }));
  return (
    <svg class="sparkline" role="img" aria-label={`${label}: ${describeTrend(values, format)}`}>
      <Line
        values={values}
        range={{ low, high }}
        xOf={(index) => along(index, { low: 0, high: values.length - 1 })}
      />
    </svg>
  );
}
