import { tokenWords } from './text/tokens';

/** As far as a model reports it. `cost` is in US dollars. */
export interface Usage {
  inputTokens?: number;
  outputTokens?: number;
  cost?: number;
}

/** `undefined` if none of them is a number. */
export function sumOf(...values: unknown[]): number | undefined {
  const numbers = values.filter((value) => typeof value === 'number');
  return numbers.length > 0 ? numbers.reduce((sum, value) => sum + value) : undefined;
}

export function totalUsage(parts: (Usage | undefined)[]): Usage {
  const total = (name: keyof Usage): number | undefined =>
    sumOf(...parts.map((part) => part?.[name]));
  return {
    inputTokens: total('inputTokens'),
    outputTokens: total('outputTokens'),
    cost: total('cost'),
  };
}

/** "42 s · 12k tokens · $0.12". */
export function usageWords(ms: number, { inputTokens, outputTokens, cost }: Usage = {}): string {
  const [seconds, tokens] = [Math.max(1, Math.round(ms / 1000)), sumOf(inputTokens, outputTokens)];
  return [
    seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`,
    tokens && tokenWords(tokens),
    cost && (cost < 0.01 ? 'under $0.01' : `$${cost.toFixed(2)}`),
  ]
    .filter(Boolean)
    .join(' · ');
}
