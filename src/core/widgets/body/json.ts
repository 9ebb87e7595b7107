import { parseTree, type Node } from 'jsonc-parser';
import { Lines } from '../../text/lines';
import { isSameName } from '../names';
import type { Body } from './model';

/** The quotes that word processors put in, by the one that opens. */
const CLOSING_QUOTES: Record<string, string> = { '“': '”', '„': '“', '”': '”' };

/** Just past the closing quote, or else at the end of the line. */
function endOfString(source: string, start: number, closing: string): number {
  let [at, open] = [start + 1, 1];
  for (; at < source.length && open > 0 && source[at] !== '\n'; at++) {
    if (source[at] === '\\') at++;
    else if (source[at] === closing) open--;
    else if (source[at] === source[start]) open++;
  }
  return at;
}

function endOfComment(source: string, start: number): number {
  const isBlock = source[start + 1] === '*';
  const found = source.indexOf(isBlock ? '*/' : '\n', start + 2);
  return found < 0 ? source.length : found + (isBlock ? 2 : 0);
}

/** Without comments, last commas, curly quotes and odd spaces. Every line stays where it was. */
export function tidiedJson(source: string): string {
  const parts: string[] = [];
  let copied = 0;
  const replace = (start: number, end: number, text: string): void => {
    parts.push(source.slice(copied, start), text);
    copied = end;
  };
  /** The last character that is neither a space nor in a comment. */
  let last = '[';
  let commaAt = 0;
  for (let at = 0, end; at < source.length; at = end) {
    end = at + 1;
    const character = source.charAt(at);
    if (' \n\t'.includes(character)) continue;
    const closing = '[{,:'.includes(last) ? CLOSING_QUOTES[character] : undefined;
    if (character === '"' || (character === "'" && '[{,:'.includes(last))) {
      end = endOfString(source, at, character);
    } else if (closing) {
      end = endOfString(source, at, closing);
      const words = source.slice(at + 1, end - 1);
      if (source[end - 1] === closing && end > at + 1)
        replace(at, end, `"${words.replace(/\\.|"/g, (mark) => (mark === '"' ? '\\"' : mark))}"`);
    } else if (/^\/[/*]/.test(source.slice(at, at + 2)) && source[at - 1] !== ':') {
      end = endOfComment(source, at);
      replace(at, end, source.slice(at, end).replace(/[^\n]+/g, ' '));
      continue;
    } else if (/[\s\u200b]/.test(character)) {
      replace(at, end, ' ');
      continue;
    } else if (character === ',') {
      replace(at, end, ',');
      commaAt = parts.length - 1;
    } else if (last === ',' && ']}'.includes(character)) {
      parts[commaAt] = ' ';
    }
    last = character;
  }
  return parts.join('') + source.slice(copied);
}

function childOf({ type, children = [] }: Node, part: PropertyKey): Node | undefined {
  if (type === 'array') return typeof part === 'number' ? children[part] : undefined;
  const named = (isMeant: (name: string) => boolean): Node | undefined =>
    children.findLast((field) => isMeant(String(field.children?.[0]?.value)))?.children?.[1];
  return named((name) => name === part) ?? named((name) => isSameName(name, String(part)));
}

/** The text is parsed for its places only once one is asked for. */
export function lineInJson(json: string): Body['lineOf'] {
  let parsed: { root: Node | undefined; lines: Lines } | undefined;
  return (path) => {
    parsed ??= { root: parseTree(json), lines: new Lines(json) };
    let [node, offset] = [parsed.root, 0];
    for (const part of path) {
      node &&= childOf(node, part);
      offset = node?.offset ?? offset;
    }
    return parsed.lines.lineAt(offset) - 1;
  };
}
