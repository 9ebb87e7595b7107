import * as z from 'zod/mini';
import { header, listOf, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { metric, plainMetrics } from './metric-fields';

export const dashboard = defineWidget({
  name: 'dashboard',
  use: 'Headline figures with trends and targets; `delta` is a change in percent. It takes no answer.',
  schema: z.lazy(() =>
    z.object({
      title: header.title,
      subtitle: header.subtitle,
      updated_at: z.optional(text),
      metrics: listOf(metric, 1),
    }),
  ),
  example: `title: The test suite this week
updated_at: 2026-03-06
metrics:
  - { label: Tests, value: 2140, delta: 4.2, trend: [1890, 1960, 2010, 2054, 2140] }
  - { label: Lines covered, value: 0.81, format: percent, target: 0.9 }
  - { label: Cost of CI, value: 312, format: currency, delta: -18, trend: [420, 405, 380, 312] }`,
  heading: ({ title, subtitle }) => ({ title, subtitle }),
  plain: ({ metrics, updated_at: updated }) =>
    joined('\n\n', plainMetrics(metrics), updated && escaped(`Updated ${updated}`)),
});
