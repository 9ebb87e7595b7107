import type { VNode } from 'preact';
import {
  chartTable,
  formatValue,
  sharesOf,
  valuesOf,
  type ChartData,
} from '../../../../src/core/widgets/kinds/chart-model';
import { Bars, Donut } from './labelled';
import { Sparkline } from './line';
import { Plot } from './plot';

interface ChartProps {
  data: ChartData;
  caption?: string;
  /** In pixels. It is never wider than its place. */
  width?: number;
  height?: number;
  showsTable?: boolean;
}

export function Chart({ data, caption, width, height, showsTable }: ChartProps): VNode {
  const hasValues = valuesOf(data).length > 0;
  const { head, rows } = chartTable(data);
  const size = {
    maxWidth: width ? `${Math.max(240, width)}px` : undefined,
    '--chart-height': height ? `${Math.max(24, Math.min(600, height))}px` : undefined,
  };
  return (
    <div class="chart">
      <div style={size}>
        {hasValues ? <Drawing data={data} /> : <span class="muted">This chart has no values.</span>}
      </div>
      {caption && <div class="muted">{caption}</div>}
      {hasValues && (
        <details open={showsTable}>
          <summary>Values</summary>
          <div class="table-frame" tabIndex={0}>
            <table>
              <thead>
                <tr>
                  {head.map((name) => (
                    <th scope="col">{name}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {rows.map((cells) => (
                  <tr>
                    {cells.map((cell) => (
                      <td>{cell}</td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        </details>
      )}
    </div>
  );
}

function Drawing({ data }: { data: ChartData }): VNode {
  const { kind, series, hasLabels } = data;
  if (kind === 'line') return <Plot data={data} isBars={false} />;
  if (kind === 'sparkline')
    return (
      <div class="chart-sparks tone-blue">
        {series.map(({ name, values }) => (
          <>
            <Sparkline values={values} label={name} />
            <span>
              {name !== 'Value' && <span class="muted">{name} </span>}
              {formatValue(values.findLast((value) => value !== null))}
            </span>
          </>
        ))}
      </div>
    );
  const only = series.length === 1 ? series[0] : undefined;
  // What is no set of parts of a whole would mislead as a ring, and is drawn as bars.
  const shares = kind === 'donut' && only ? sharesOf(only.values) : undefined;
  if (shares) return <Donut data={data} shares={shares} />;
  return only && hasLabels ? <Bars data={data} /> : <Plot data={data} isBars />;
}
