import type { VNode } from 'preact';
import type { statusReport } from '../../../src/core/widgets/kinds/status-report';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Facts, Link, type ViewProps } from '../parts';
import { Metrics } from '../parts/chart/metrics';
import css from './status-report.part.css';

addStyles(css);

const TONES = { shipped: 'green', in_progress: 'blue', blocked: 'red', next_week: 'plain' };

export function View({
  spec: { metrics, sections },
}: ViewProps<SpecOf<typeof statusReport>>): VNode {
  return (
    <div class="status-report">
      <Metrics metrics={metrics} />
      {sections.map(({ id, name, items }) => (
        <div key={id} class={`report-section tone-${TONES[id]}`}>
          <strong>{name}</strong> <span class="muted">{items.length}</span>
          <ul aria-label={name}>
            {items.map(({ title, link, owner, eta, blocker }) => (
              <li>
                <span>{link ? <Link href={link}>{title}</Link> : title}</span>
                <Facts facts={filled({ Blocker: blocker, Expected: eta, Owner: owner })} />
              </li>
            ))}
          </ul>
        </div>
      ))}
      {metrics.length + sections.length === 0 && <span class="muted">Nothing is reported.</span>}
    </div>
  );
}

function filled(facts: Record<string, string | undefined>): [string, string][] {
  return Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : []));
}
