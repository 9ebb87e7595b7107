import { escapeHtml } from '../../core/export/html';
import type { Tunable } from './tunable';

/* What to show of a rule whose real markup is not known. */

export interface Tuned {
  property: string;
  /** With a variable in place of each part. */
  value: string;
  parts: Tunable[];
}

interface Preview {
  html: string;
  css: string;
  replay?: boolean;
}

const block = (selector: string, declarations: Tuned[]): string =>
  `${selector} {\n${declarations.map(({ property, value }) => `  ${property}: ${value};\n`).join('')}}`;

function markupFor(selector: string): string {
  const last =
    selector
      .split(',')[0]
      ?.split(/[\s>+~]+/)
      .at(-1) ?? '';
  if (/input|field|textarea/i.test(last))
    return '<input class="sample" aria-label="Sample" value="Sample text">';
  if (/button|btn/i.test(last)) return '<button class="sample">Save changes</button>';
  const heading = /^h[1-6]\b/.exec(last)?.[0];
  return heading
    ? `<${heading} class="sample">A sample heading</${heading}>`
    : '<div class="sample"><b>Sample</b><br>Two lines of text, to show its size and spacing.</div>';
}

export function sampleFor(selector: string, declarations: Tuned[]): Preview {
  const has = (pattern: RegExp): boolean =>
    declarations.some(({ property }) => pattern.test(property));
  // These would take it out of sight.
  const shown = declarations.filter(
    ({ property, value }) =>
      !/^(display none|visibility hidden|opacity 0)$/.test(`${property} ${value}`),
  );
  const rules = [
    'body { display: grid; place-content: center; }',
    '.around { transform: scale(1); min-width: 120px; min-height: 40px; display: grid; place-items: center; }',
    !has(/^(background|box-shadow|border(-(top|right|bottom|left))?$)/) &&
      'div.sample { border: 1px dashed GrayText; }',
    block('.around .sample', shown),
    has(/^transition/) &&
      ':root:not([data-played]) .around .sample { opacity: 0; transform: translateY(24px); background-color: GrayText; }',
  ];
  return {
    html: `<div class="around">${markupFor(selector)}</div>`,
    css: rules.filter(Boolean).join('\n'),
    replay: has(/^(transition|animation)/) || undefined,
  };
}

function swatchStyle({ property, value, parts }: Tuned): string {
  const variable = `var(${property})`;
  const { type, default: initial = '' } = parts[0]?.control ?? {};
  if (property.includes('shadow')) return `box-shadow: ${variable}; background: Canvas`;
  // The channels alone, as design systems keep them: `0 0% 100%`.
  if (
    /^[\d.]+ var\S+ var\S+$/.test(value) &&
    parts.every(({ control }) => control.default.endsWith('%'))
  )
    return `background: hsl(${variable}); outline: 1px solid #8886`;
  if (type === 'colour') return `background: ${variable}; outline: 1px solid #8886`;
  if (type === 'easing') return `animation: slide 1s ${variable} both`;
  if (/\dm?s$/.test(initial)) return `animation: slide ${variable} both`;
  if (/radius|\bround/.test(property)) return `border-radius: ${variable}`;
  return /font|text/.test(property)
    ? `font-size: ${variable}; background: none; height: auto`
    : `width: ${variable}`;
}

export function swatchesFor(declarations: Tuned[]): Preview {
  const tuned = declarations.filter(({ parts }) => parts.length > 0);
  const styles = tuned.map(swatchStyle);
  const rows = tuned.map(({ property }, index) => {
    const style = styles[index] ?? '';
    return `<code>${escapeHtml(property)}</code><div style="${escapeHtml(style)}">${style.startsWith('font') ? 'Aa' : ''}</div>`;
  });
  const css = [
    block(
      'body',
      declarations.filter(({ property }) => property.startsWith('--')),
    ),
    'body { display: grid; grid-template-columns: auto minmax(0, 1fr); align-items: center; align-content: start; gap: 12px 16px; font-size: 13px; }',
    'div { width: 64px; max-width: 100%; height: 32px; background: #6b8afd; }',
    '@keyframes slide { to { translate: 100px; } }',
  ];
  return {
    html: rows.join('\n'),
    css: css.join('\n'),
    replay: styles.some((style) => style.startsWith('animation')) || undefined,
  };
}
