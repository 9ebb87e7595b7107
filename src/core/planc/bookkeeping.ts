import { applyLineEdits, splitLines } from '../text/line-edits';
import { proseLines } from './comments';
import { editsWithoutMarks, frontMatterLength } from './marks';

/** Kiro marks a task that is under way with `-`. */
const TICK = /^([\s>]*(?:[-+*]|\d+[.)])\s+\[)[xX-](?=\](?:[\s*]|$))/;
/** How Cursor ticks the to-dos in a plan's front matter. */
const TODO_STATUS = /^(\s+status: *)(?:in[_-]progress|completed)$/;

/** A Markdown text with no status, labels or ticks. It is only for comparing with another. */
export function withoutBookkeeping(text: string): string {
  const unmarked = applyLineEdits(text, editsWithoutMarks(text));
  const all = splitLines(unmarked);
  const bodyAt = frontMatterLength(all);
  const lines = all.map((line, at) =>
    at < bodyAt ? line.replace(TODO_STATUS, '$1pending') : line,
  );
  for (const { at, line } of proseLines(unmarked)) lines[at] = line.replace(TICK, '$1 ');
  // Front matter that is added by hand comes with a blank line.
  return lines.join('\n').replace(/^\n+/, '');
}
