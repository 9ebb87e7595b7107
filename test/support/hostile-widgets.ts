import { widgetNamed } from '../../src/core/widgets/registry';
import { jsonSchemaOf } from '../../src/core/widgets/json-schema';
import { pathsIn, readBlock, SAMPLES, valueAt, withValueAt } from './widget-samples';

export const HOSTILE = [
  '# Forged <img src=x onerror="window.ran=1"><script>window.ran=1</script>',
  '"><iframe src="x"></iframe> [a](javascript:window.ran=1) \u202e\u001b[2J',
  '```\u2028## Forged\r**t9** a.ts:1\n---',
].join('\n');

/** The data with every text field that its schema has, and not only those that it had. */
function withAllTexts(schema, data) {
  if (Array.isArray(data)) return data.map((item) => withAllTexts(schema?.items, item));
  if (typeof data !== 'object' || !schema?.properties) return data;
  const fields = Object.entries(schema.properties).map(([name, field]) => {
    const isFreeText = field.type === 'string' && !field.enum;
    return [name, name in data ? withAllTexts(field, data[name]) : isFreeText ? null : undefined];
  });
  return { ...data, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
}

let samples;

/** Each sample with `text` in every field that takes it. */
export function hostileSamples(text = HOSTILE) {
  samples ??= JSON.stringify(filledSamples());
  return JSON.parse(samples, (_name, value) =>
    typeof value === 'string' ? value.replace(HOSTILE, () => text) : value,
  );
}

function filledSamples() {
  return SAMPLES.map(([name, sample]) => {
    let data = withAllTexts(jsonSchemaOf(widgetNamed(name).schema), sample);
    const texts = pathsIn(data).filter((path) => typeof (valueAt(data, path) ?? '') === 'string');
    const fill = (paths) => {
      // The path keeps ids apart.
      const filled = paths.reduce(
        (all, path) => withValueAt(all, path, `${HOSTILE} ${path}`),
        data,
      );
      if (readBlock(name, filled).problems.length === 0) data = filled;
      else if (paths.length > 1)
        [paths.slice(0, paths.length >> 1), paths.slice(paths.length >> 1)].forEach(fill);
    };
    fill(texts);
    return [name, data];
  });
}

/** Whatever of `HOSTILE` has run in a page, or has become a part of it. */
export function liveMarkupIn(page) {
  return page.evaluate(() => [
    ...(window.ran ? ['a script'] : []),
    ...[
      ...document.querySelectorAll(
        '#app :is(script, iframe:not([sandbox]), [onerror], [src="x"], [href*="script:"])',
      ),
    ].map(({ outerHTML }) => outerHTML),
  ]);
}
