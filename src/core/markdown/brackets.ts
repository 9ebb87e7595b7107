import type { InlineContext, MarkdownConfig } from '@lezer/markdown';

const LEFT_BRACKET = 91;
const RIGHT_BRACKET = 93;
/** CommonMark's limit for a link label. */
const MAX_LABEL_LENGTH = 1000;

export function referenceKey(label: string): string {
  return label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase();
}

/**
 * Lezer takes any pair of brackets for a link, which breaks the real link around
 * `app/[id]/page.tsx` and emphasis that overlaps `arr[0]`. This has it pass over the pairs that
 * cannot be links, given the labels that `source` may define.
 */
export function plainBrackets(source: string): MarkdownConfig {
  const labels = new Set<string>();
  for (const [, label = ''] of source.matchAll(/\[((?:\\.|[^[\]\\]){1,999})\]:/g)) {
    labels.add(referenceKey(label));
  }
  const plainClosers = new Set<number>();

  const parse = (context: InlineContext, next: number, at: number): number => {
    if (next === RIGHT_BRACKET) return plainClosers.has(at) ? at + 1 : -1;
    if (next !== LEFT_BRACKET) return -1;
    const text = context.slice(at, at + MAX_LABEL_LENGTH);
    const closer = matchingBracket(text);
    if (closer === undefined || text.charAt(closer + 1) === '(') return -1;
    const label = /^\[([^\]]*)\]/.exec(text.slice(closer + 1))?.[1];
    if (labels.has(referenceKey(label?.trim() ? label : text.slice(1, closer)))) return -1;
    plainClosers.add(at + closer);
    return at + 1;
  };
  return { parseInline: [{ name: 'PlainBrackets', before: 'Link', parse }] };
}

function matchingBracket(text: string): number | undefined {
  if (!text.includes(']')) return undefined;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/\\.|`[^`]*`|[[\]]/g)) {
    if (token === '[') depth++;
    else if (token === ']' && --depth === 0) return index;
  }
  return undefined;
}
