import { characterEntities } from 'character-entities';
import type { Span } from '../text/span';
import { textRun, type TextRun } from './tree';

const ENTITY = /&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z\d]{1,32});/gi;
const ESCAPE_OR_ENTITY = new RegExp(`\\\\[!-/:-@[-\`{-~]|${ENTITY.source}`, 'gi');

/** What `&amp;` or `&#38;` stands for. Anything else stands for itself. */
export function decodeEntity(entity: string): string {
  const name = entity.slice(1, -1);
  const [, decimal, hex] = /^#(?:(\d{1,7})|x([\da-f]{1,6}))$/i.exec(name) ?? [];
  if (decimal === undefined && hex === undefined) {
    const known: unknown = characterEntities[name];
    return typeof known === 'string' ? known : entity;
  }
  const code = decimal === undefined ? parseInt(hex ?? '', 16) : Number(decimal);
  const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter ? String.fromCodePoint(code) : '\ufffd';
}

export function decodeEntities(text: string): string {
  return text.replace(ENTITY, decodeEntity);
}

/** For link targets, titles and info strings. */
export function decodeEscapes(text: string): string {
  return text.replace(ESCAPE_OR_ENTITY, (found) =>
    found.startsWith('\\') ? found.slice(1) : decodeEntity(found),
  );
}

/** Text in raw HTML, where entities count and backslashes do not. */
export function htmlTextRuns(source: string, { start, end }: Span): TextRun[] {
  const runs: TextRun[] = [];
  let at = start;
  for (const { 0: entity, index } of source.slice(start, end).matchAll(ENTITY)) {
    runs.push(textRun(source, at, start + index));
    at = start + index + entity.length;
    runs.push({ type: 'text', value: decodeEntity(entity), start: start + index, end: at });
  }
  runs.push(textRun(source, at, end));
  return runs.filter(({ value }) => value !== '');
}
