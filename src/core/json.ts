import { MAX_NESTING } from './limits';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function asString(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** Indented JSON that cannot drive a terminal. `JSON.stringify` leaves the upper control characters in. */
export function printableJson(value: unknown): string {
  return withEscapedControls(JSON.stringify(value, null, 2));
}

/** The same JSON, with no control character or line separator in its strings. */
export function withEscapedControls(json: string): string {
  return json.replace(
    /[\u007f-\u009f\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Told from the text, as parsing a deep one takes far more memory than its size. */
export function isJsonTooDeep(json: string): boolean {
  let depth = 0;
  for (let at = 0; at < json.length && depth <= MAX_NESTING; at++) {
    const character = json[at];
    if (character === '"') at = closingQuote(json, at);
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > MAX_NESTING;
}

/** By search, as most of a hook's payload is one string, which a loop takes milliseconds to cross. */
function closingQuote(json: string, opening: number): number {
  for (let at = json.indexOf('"', opening + 1); at >= 0; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json[at - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return json.length;
}

export function isValueTooDeep(value: unknown, room = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return room === 0 || Object.values(value).some((part) => isValueTooDeep(part, room - 1));
}

/** Itself, and all that it holds. */
export function valueCount(value: unknown): number {
  const parts: unknown[] = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return parts.reduce<number>((count, part) => count + valueCount(part), 1);
}
