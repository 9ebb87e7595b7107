import type { VNode } from 'preact';
import type { chartBlock } from '../../../src/core/widgets/kinds/chart-block';
import type { SpecOf } from '../../../src/core/widgets/widget';
import '../parts';
import type { ViewProps } from '../parts';
import { Chart } from '../parts/chart/chart';

export function View({ spec }: ViewProps<SpecOf<typeof chartBlock>>): VNode {
  return <Chart {...spec} />;
}
