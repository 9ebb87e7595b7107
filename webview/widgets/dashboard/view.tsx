import type { VNode } from 'preact';
import type { dashboard } from '../../../src/core/widgets/kinds/dashboard';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { Facts, type ViewProps } from '../parts';
import { Metrics } from '../parts/chart/metrics';

export function View({ spec }: ViewProps<SpecOf<typeof dashboard>>): VNode {
  return (
    <div style={{ display: 'grid', gap: '8px' }}>
      <Metrics metrics={spec.metrics} />
      {spec.updated_at && <Facts facts={[['Updated', spec.updated_at]]} />}
    </div>
  );
}
