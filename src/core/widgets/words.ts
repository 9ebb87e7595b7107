import { fenced } from '../packet';
import { oneLine, truncated } from '../text/words';

/* For widgets' feedback and their plain forms, in which a person's or a document's text stays text. */

/** An item as the agent knows it: its name, and its id if it was given one. */
export function named(name: string, id?: string): string {
  const isOwn = id !== undefined && !id.startsWith(name.trim().slice(0, 200));
  return `"${truncated(oneLine(name), 200)}"${isOwn ? ` (${oneLine(id)})` : ''}`;
}

/** A value that the agent is to use as it is. One that cannot stand on a line is fenced below it. */
export function quoted(text: string): string {
  return text === oneLine(text) ? `"${text}"` : `\n${fenced(text)}\n`;
}

/** A sentence, and after it the person's note if there is one. */
export function withNote(sentence: string, note: string | undefined): string {
  const words = note?.trim();
  if (!words) return sentence;
  return words === oneLine(words)
    ? `${sentence} Note: ${words}`
    : `${sentence} Note:\n${fenced(words)}`;
}

/** Text as one line of Markdown that shows just that text. */
export function escaped(text: string): string {
  return oneLine(text)
    .trim()
    .replace(/[\\`*_[\]<>|~&]|^[#+=-]/g, '\\$&')
    .replace(/^(\d+)([.)])/, '$1\\$2');
}

/** The cells are plain text. */
export function markdownTable(
  head: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const row = (cells: readonly string[]): string => `| ${cells.map(escaped).join(' | ')} |`;
  return [row(head), `|${' --- |'.repeat(head.length)}`, ...rows.map(row)].join('\n');
}

/** Keeps a document's text from opening a heading, a fence or a thread where it begins a line. */
export function withInertStart(text: string): string {
  return text
    .trimStart()
    .replace(/^(?:\d+(?=[.)]\s)|(?=#+\s|[-+*]\s|```|~~~|\*\*t\d|[<>]))/, '$&\\');
}

export type Part = string | false | undefined;

/** Joins the parts that are there. A list goes in whole, as spreading a long one overflows the stack. */
export function joined(separator: string, ...parts: (Part | Part[])[]): string {
  return parts.flat().filter(Boolean).join(separator);
}
