import { SignoffError } from '../errors';
import { parseMarkdown } from '../markdown/parse';
import type { CodeBlock } from '../markdown/tree';
import { fenced } from '../packet';

/** Without the empty lines around it, which GitHub does not keep. */
export function tidied(text: string): string {
  return text.replace(/^(?:[ \t]*\n)+/, '').trimEnd();
}

/** The blocks of code that are in no list or quote. */
export function codeBlocksIn(markdown: string): CodeBlock[] {
  try {
    return parseMarkdown(markdown).blocks.filter(
      (block): block is CodeBlock => block.type === 'code' && block.label === undefined,
    );
  } catch (error) {
    if (error instanceof SignoffError) return [];
    throw error;
  }
}

export function suggestionBlock(lines: readonly string[]): string {
  return lines.length > 0 ? fenced(lines.join('\n'), 'suggestion') : '```suggestion\n```';
}

/** A comment's one suggestion, and what it says besides. */
export function splitSuggestion(body: string): Record<'suggestion' | 'words', string> | undefined {
  if (!body.includes('suggestion')) return undefined;
  const [block, another] = codeBlocksIn(body).filter(({ language }) => language === 'suggestion');
  if (!block || another) return undefined;
  const suggestion = block.lines.map(({ value }) => value).join('\n');
  // An empty replacement deletes the lines, so one that leaves an empty line cannot be told.
  if (suggestion === '' && block.lines.length > 0) return undefined;
  const around = [body.slice(0, block.start), body.slice(block.end)].map(tidied);
  return { suggestion, words: around.filter(Boolean).join('\n\n') };
}
