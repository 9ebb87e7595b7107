const FENCED = /^(\s*)(`{3,}|~{3,}) ?[\w:-]*[ \t]*(\n[^]*)\n\2\s*$/;

/** Agents often wrap what they were asked for in a fence. Every line stays where it was. */
export function unfenced(source: string): string {
  const [, before, , body] = FENCED.exec(source) ?? [];
  return body === undefined ? source : `${before}${body}\n`;
}
