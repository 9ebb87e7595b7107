import * as z from 'zod/mini';
import { label, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { metric, plainMetrics } from './metric-fields';
import { plainHeading, plainLink } from './plain-blocks';
import { orTitle } from './titled';

const SECTIONS = [
  ['shipped', 'Shipped'],
  ['in_progress', 'In progress'],
  ['blocked', 'Blocked'],
  ['next_week', 'Next week'],
] as const;

export const statusReport = defineWidget({
  name: 'status-report',
  use: 'What was shipped, is under way, is blocked and comes next. It takes no answer.',
  schema: z.lazy(() => {
    const items = optionalList(
      orTitle(
        z.object({
          title: label,
          link: z.optional(text),
          owner: z.optional(text),
          eta: z.optional(text),
          blocker: z.optional(text),
        }),
      ),
    );
    return z.pipe(
      z.object({
        title: label,
        period: z.optional(text),
        owner: z.optional(text),
        metrics: optionalList(metric),
        sections: z.optional(
          z.object({ shipped: items, in_progress: items, blocked: items, next_week: items }),
        ),
      }),
      z.transform((spec) => ({
        ...spec,
        sections: SECTIONS.map(([id, name]) => ({
          id,
          name,
          items: spec.sections?.[id] ?? [],
        })).filter((section) => section.items.length > 0),
      })),
    );
  }),
  example: `title: Moving to the new billing API
period: Week 10
owner: Payments team
metrics:
  - { label: Endpoints moved, value: 14 of 19 }
  - { label: Failed charges, value: 31, delta: -12 }
sections:
  shipped:
    - { title: Invoices and refunds, link: "https://example.com/pull/212" }
  in_progress:
    - { title: Webhook retries, eta: Thursday, owner: platform }
  blocked:
    - { title: Tax rates, blocker: The sandbox account has no tax settings. }
  next_week:
    - { title: Remove the old client }`,
  heading: ({ title, period, owner }) => ({
    title,
    subtitle: joined(' · ', period, owner) || undefined,
  }),
  plain: ({ metrics, sections }) =>
    joined(
      '\n\n',
      plainMetrics(metrics),
      sections.flatMap(({ name, items }) => [
        plainHeading(name),
        items
          .map(({ title, link, owner, eta, blocker }) =>
            joined(
              '\n  - ',
              `- ${link ? plainLink(title, link) : escaped(title)}`,
              blocker && escaped(`Blocker: ${blocker}`),
              eta && escaped(`Expected: ${eta}`),
              owner && escaped(`Owner: ${owner}`),
            ),
          )
          .join('\n'),
      ]),
    ),
});
