/* Numbers read the same in the panel, the packet and an export, whatever the machine's locale. */

const formats = new Map<string, Intl.NumberFormat>();

/** Making a format costs far more than using one, which tells in a long table. */
function format(value: number, options: Intl.NumberFormatOptions): string {
  const key = JSON.stringify(options);
  const known = formats.get(key) ?? new Intl.NumberFormat('en-US', options);
  formats.set(key, known);
  return known.format(value === 0 ? 0 : value);
}

/** A percentage is given as a fraction: 0.25 is 25%. `currency` is a code such as EUR, or a sign. */
export function formatNumber(value: number, style?: string, currency = 'USD'): string {
  if (style === 'percent') return format(value, { style, maximumSignificantDigits: 12 });
  if (style !== 'currency')
    return format(value, Number.isInteger(value) ? {} : { maximumSignificantDigits: 12 });
  const digits = {
    minimumFractionDigits: Number.isInteger(value) ? 0 : 2,
    maximumFractionDigits: 6,
  };
  return /^[a-z]{3}$/i.test(currency)
    ? format(value, { style, currency, ...digits })
    : `${value < 0 ? '-' : ''}${currency}${format(Math.abs(value), digits)}`;
}

/** For an axis: 45K. */
export function shortNumber(value: number, digits = 4): string {
  return format(value, { notation: 'compact', maximumSignificantDigits: digits });
}

/** A number as a person writes it. A comma counts only between thousands, as "1,5" may mean 1.5. */
export function readNumber(written: string): number | undefined {
  const text = written.trim();
  if (!/^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text))
    return undefined;
  const value = Number(text.replaceAll(',', ''));
  return Number.isFinite(value) ? value : undefined;
}

/** Without the noise of binary fractions: 0.07 × 100 is 7. */
export function tidied(value: number): number {
  return Number(value.toPrecision(14));
}
