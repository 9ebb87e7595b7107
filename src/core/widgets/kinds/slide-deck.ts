import * as z from 'zod/mini';
import { label, listOf, oneOf, optionalList, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined } from '../words';
import { chartData, chartFields, chartKind, plainChart } from './chart-fields';
import { metric, plainMetrics } from './metric-fields';
import { plainCode, plainHeading, plainLink } from './plain-blocks';

export const slideDeck = defineWidget({
  name: 'slide-deck',
  use: 'A short talk, one slide at a time. It takes no answer.',
  schema: z.lazy(() => {
    const words = z.optional(text);
    const theme = z.optional(oneOf('indigo', 'purple', 'green', 'warn', 'ink', 'slate'));
    const chart = z.pipe(
      z.object({ kind: z.optional(chartKind), ...chartFields }),
      z.transform((fields) => ({ caption: fields.caption, data: chartData(fields) })),
    );
    const slide = z.object({
      layout: z.optional(
        oneOf('title', 'section', 'bullets', 'two-col', 'kpis', 'quote', 'image', 'code', 'chart'),
      ),
      accent: theme,
      eyebrow: words,
      section: words,
      title: words,
      subtitle: words,
      body_md: words,
      left_md: words,
      right_md: words,
      kpis: optionalList(metric),
      quote: words,
      attribution: words,
      image: words,
      image_caption: words,
      code: words,
      code_language: words,
      chart: z.optional(chart),
      footer: words,
      notes: words,
    });
    return z.object({ title: label, theme, slides: listOf(slide, 1) });
  }),
  example: `title: Why the cache misses
slides:
  - layout: title
    eyebrow: Findings
    title: Why the cache misses
    subtitle: And a fix of four lines
  - layout: chart
    title: Misses by cause
    chart:
      kind: donut
      slices:
        - { label: Order of the query, value: 61 }
        - { label: Expired, value: 27 }
        - { label: First request, value: 12 }
    notes: Counted over one day of production logs.
  - layout: code
    title: Sort the query before hashing it
    code_language: ts
    code: |
      url.searchParams.sort();
      const key = hash(url.href);`,
  heading: ({ title }) => ({ title }),
  plain: ({ slides }) =>
    slides
      .map((slide, index) => {
        const line = (words: string | undefined): string | undefined => words && escaped(words);
        const name = joined(': ', slide.section, slide.title);
        return joined(
          '\n\n',
          plainHeading(joined(': ', `Slide ${index + 1}`, name)),
          line(slide.eyebrow),
          line(slide.subtitle),
          slide.quote && `> ${escaped(slide.quote)}`,
          slide.attribution && `— ${escaped(slide.attribution)}`,
          plainMetrics(slide.kpis),
          slide.chart && plainChart(slide.chart.data),
          line(slide.chart?.caption),
          slide.image && `!${plainLink(slide.image_caption ?? 'Image', slide.image)}`,
          line(slide.image_caption),
          slide.code && plainCode(slide.code, slide.code_language),
          slide.body_md?.trim(),
          slide.left_md?.trim(),
          slide.right_md?.trim(),
          line(slide.footer),
          slide.notes && escaped(`Notes: ${slide.notes}`),
        );
      })
      .join('\n\n'),
});
