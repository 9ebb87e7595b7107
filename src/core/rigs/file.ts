import { lineRuns, type CodeBlock } from '../markdown/tree';

/** A rig's own file, as the block that a fence around all of it would give. */
export function rigFileBlock(text: string): CodeBlock & { widget: string } {
  const span = { start: 0, end: text.trimEnd().length };
  return { type: 'code', language: 'yaml', widget: 'rig', lines: lineRuns(text, span), ...span };
}
