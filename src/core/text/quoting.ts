import { withEscapedControls } from '../json';
import { toLf } from './line-ends';
import { withoutControls } from './words';

/*
 * How text from anywhere stands in a packet. Control characters are taken out on the way to a
 * terminal, so each of these must hold both with and without them.
 */

/** A line that could open a heading, a fence, raw HTML or another thread. */
const STRUCTURAL_LINE = /^[^\S\n\u2028\u2029]*(?:#|```|~~~|:::|<|[=-]+[ \t]*$|\*\*t\d)/m;

/** What could start a block, leave its line, or read as the end of a title or of a label. */
const MISLEADING_NAME =
  /^(?:[\s#>*+=<|"-]|```|~~~|:::|\d+[.)]\s)|[\p{Cc}\u2028\u2029]|, round \d|:\s|\s$/u;

export function fenced(text: string, language = ''): string {
  const lines = toLf(text);
  let fence = '```';
  for (const [run] of withoutControls(lines).matchAll(/`{3,}/g))
    if (run.length >= fence.length) fence = `${run}\``;
  return `${fence}${language}\n${lines}\n${fence}`;
}

/** Words as paragraphs of their own, or fenced if they could be read as anything else. */
export function prose(text: string): string {
  const plain = withoutControls(toLf(text));
  return STRUCTURAL_LINE.test(plain) ? fenced(text) : plain.trim();
}

/** A file's or an author's name. An odd one is a JSON string, which keeps every character of it. */
export function nameInLine(name: string): string {
  return MISLEADING_NAME.test(name) ? withEscapedControls(JSON.stringify(name)) : name;
}

export function codeSpan(text: string): string {
  let ticks = '`';
  for (const [run] of text.matchAll(/`+/g)) if (run.length >= ticks.length) ticks = `${run}\``;
  return `${ticks}${text}${ticks}`;
}
