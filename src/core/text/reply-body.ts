/* What a model was asked for, without the sentences and the fences that it tends to put around it. */
import { toLf } from './line-ends';

const MAX_FENCES = 4;
/** Each object that is never closed is scanned to the end of the reply. */
const MAX_UNCLOSED = 8;
const MAX_TRIED = 20;
const MAX_INDENT = 80;

const THOUGHT_TAGS = ['think', 'thinking'];

export type Reading<Result> = { result: Result } | { problems: string[] };

/** Without the block in which some models think first. Of a reply on its way, the result only ever grows. */
export function withoutThinking(reply: string): string {
  const text = reply.trimStart();
  for (const tag of THOUGHT_TAGS) {
    if (`<${tag}>`.startsWith(text)) return '';
    if (!text.startsWith(`<${tag}>`)) continue;
    const end = text.indexOf(`</${tag}>`);
    return end < 0 ? '' : text.slice(end + `</${tag}>`.length).trimStart();
  }
  return reply;
}

export function yamlIn(reply: string, depth = 1): string {
  const text = toLf(reply).trim();
  const opening = /^(`{3,}(?!`)|~{3,}(?!~)).*\n/m.exec(text);
  const end = opening ? text.lastIndexOf(`\n${opening[1]}`) : -1;
  if (!opening || end < opening.index || depth > MAX_FENCES) return text;
  return yamlIn(text.slice(opening.index + opening[0].length, end), depth + 1);
}

function objectEnd(text: string, start: number): number | undefined {
  let [depth, isInString] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === '`') return undefined;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
  }
  return undefined;
}

/** What looks like a JSON object, valid or not, the longest first. None is a part of another. */
export function jsonObjectsIn(reply: string): string[] {
  // Where a server opens the block of thoughts itself, the reply has only its end.
  const text =
    toLf(reply)
      .split(/^<\/think(?:ing)?>/m)
      .at(-1) ?? '';
  const [start, found] = [/\{\s*"[^"\n{]*"\s*:/g, [] as string[]];
  for (let unclosed = 0, match; unclosed < MAX_UNCLOSED && (match = start.exec(text));) {
    const before = text.slice(Math.max(0, match.index - MAX_INDENT), match.index);
    // What follows an object that breaks off may be its items.
    if (unclosed > 0 && /(\[|\},|":)$/.test(before.trimEnd())) continue;
    const end = objectEnd(text, match.index);
    found.push(text.slice(match.index, end));
    if (end === undefined) unclosed++;
    else start.lastIndex = end;
  }
  return found.sort((a, b) => b.length - a.length);
}

/** The longest object in a reply that `read` accepts, or else what is wrong with the longest of all. */
export function readJsonIn<Result>(
  reply: string,
  read: (json: string) => Reading<Result>,
): Reading<Result> {
  const [longest = reply, ...others] = jsonObjectsIn(reply).slice(0, MAX_TRIED);
  const first = read(longest);
  if ('result' in first) return first;
  for (const json of others) {
    const reading = read(json);
    if ('result' in reading) return reading;
  }
  return first;
}
