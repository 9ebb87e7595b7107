import * as z from 'zod/mini';
import { flag, header, numberFrom } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { chartData, chartFields, chartKind, plainChart } from './chart-fields';

export const chartBlock = defineWidget({
  name: 'chart-block',
  use: 'One line, bar, sparkline or donut chart. It takes no answer.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        title: header.title,
        subtitle: header.subtitle,
        kind: chartKind,
        ...chartFields,
        width: z.optional(numberFrom(0)),
        height: z.optional(numberFrom(0)),
        show_table: z.optional(flag),
      }),
      z.transform((spec) => {
        const { title, subtitle, caption, width, height, show_table: showsTable } = spec;
        return { title, subtitle, caption, width, height, showsTable, data: chartData(spec) };
      }),
    ),
  ),
  example: `title: Build time in seconds
kind: line
labels: [Mon, Tue, Wed, Thu, Fri]
series:
  - { name: Cold cache, values: [212, 220, 148, 141, 139] }
  - { name: Warm cache, values: [64, 66, 41, 38, 40] }
caption: The type check has run beside the bundler since Wednesday.`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  plain: ({ data, caption }) => joined('\n\n', plainChart(data), caption && escaped(caption)),
});
