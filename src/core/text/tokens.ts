/** An estimate, from the size in UTF-8. Every model counts differently. */
export function tokensIn(bytes: number): number {
  return Math.ceil(bytes / 4);
}

/** "950 tokens", "12k tokens". */
export function tokenWords(tokens: number): string {
  if (tokens === 1) return '1 token';
  const thousands = tokens / 1000;
  return `${tokens < 1000 ? tokens : `${Number(thousands.toFixed(thousands < 10 ? 1 : 0))}k`} tokens`;
}
