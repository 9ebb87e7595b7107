import { signal } from '@preact/signals';
import type * as highlighterBundle from '../lazy/highlighter';
import type { Token } from '../lazy/highlighter';
import { load } from '../lazy/load';
import { attempt } from '../state/notices';

/** A longer file is highlighted a block at a time, which can misread a comment that spans two. */
const MOST_AT_ONCE = 40_000;
const BLOCK_LINES = 200;

const highlighter = signal<typeof highlighterBundle | undefined>(undefined);
const blocksOf = new WeakMap<string[], { size: number; tokens: Map<number, Token[][]> }>();

export function loadHighlighter(): void {
  attempt(load('highlighter').then((loaded) => (highlighter.value = loaded)));
}

/** The tokens of one of a file's lines, by its index. Plain until the highlighter has loaded. */
export function tokensOf(file: string, texts: string[], index: number): Token[] {
  const plain = [{ text: texts[index] ?? '', scope: '' }];
  if (!highlighter.value) return plain;
  const blocks = blocksOf.get(texts) ?? {
    size: texts.join('\n').length <= MOST_AT_ONCE ? texts.length : BLOCK_LINES,
    tokens: new Map<number, Token[][]>(),
  };
  blocksOf.set(texts, blocks);
  const first = index - (index % blocks.size);
  if (!blocks.tokens.has(first)) {
    const code = texts.slice(first, first + blocks.size).join('\n');
    // highlight.js knows languages by their extensions, and `Dockerfile` and `Makefile` by name.
    const language =
      file
        .split(/[\\/.]/)
        .at(-1)
        ?.toLowerCase() ?? '';
    const tokens = code.length <= MOST_AT_ONCE && highlighter.value.highlight(code, language);
    blocks.tokens.set(first, tokens || []);
  }
  return blocks.tokens.get(first)?.[index - first] ?? plain;
}
