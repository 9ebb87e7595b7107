import type { VNode } from 'preact';
import {
  formatDelta,
  formatFigure,
  reachOf,
  type Metric,
} from '../../../../src/core/widgets/kinds/metric-model';
import { addStyles, Icon } from '..';
import { Sparkline } from './line';
import css from './metrics.part.css';

addStyles(css);

export function Metrics({ metrics }: { metrics: Metric[] }): VNode | null {
  if (metrics.length === 0) return null;
  // In rows that are as even as can be.
  const across = Math.ceil(metrics.length / Math.ceil(metrics.length / 4));
  return (
    <div class="metrics" role="list" style={{ '--across': across }}>
      {metrics.map((metric) => (
        <Tile metric={metric} />
      ))}
    </div>
  );
}

function Tile({ metric }: { metric: Metric }): VNode {
  const { label, value, delta, trend, target, format } = metric;
  const reach = reachOf(metric);
  return (
    <div class="metric" role="listitem">
      <span class="muted">{label}</span>
      <div>
        <strong>{formatFigure(value, metric)}</strong>
        {/* Neither green nor red: nothing says whether more of it is good. */}
        {delta !== undefined && (
          <div>
            {delta !== 0 && <Icon name={delta > 0 ? 'arrowUp' : 'arrowDown'} />}
            <span aria-hidden="true">{formatDelta(delta).replace(/^[+-]/, '')}</span>
            <span class="unseen">Change: {formatDelta(delta)}</span>
          </div>
        )}
        {target !== undefined && (
          <div class="muted">
            Target {formatFigure(target, metric)}
            {reach !== undefined && (
              <div
                class="metric-reach"
                role="img"
                aria-label={`${reach}% reached`}
                title={`${reach}% reached`}
                style={{ '--share': `${reach}%` }}
              />
            )}
          </div>
        )}
      </div>
      {trend.some((point) => point !== null) && (
        <Sparkline values={trend} label="Trend" format={format} />
      )}
    </div>
  );
}
