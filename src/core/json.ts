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
