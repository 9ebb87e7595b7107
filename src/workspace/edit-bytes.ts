import type { Change } from '../core/diff';
import { SignoffError } from '../core/errors';
import { applyLineEdits, spliceLines, type LineEdit } from '../core/text/line-edits';
import { toLf } from '../core/text/line-ends';
import { decodeAs } from './code-pages';
import { decodeText, type Decoded } from './encoding';

type Encode = (text: string) => Buffer;

interface SavedLine {
  content: Buffer;
  /** Empty on a last line that has no line end. */
  end: Buffer;
}

const UNICODE: Record<string, Encode> = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
  'utf-32le': (text) => utf32(text).swap32(),
  'utf-32be': utf32,
};

const codePages = new Map<string, Map<string, number[]>>();

/**
 * Edits whole lines of a text file. The other lines are copied and never encoded again, so they keep
 * every byte. `editsFor` gets the text with LF line ends; `name` is what an error calls the file.
 */
export function editBytes(
  bytes: Buffer,
  name: string,
  editsFor: (text: string) => LineEdit[],
): Buffer {
  const decoded = textIn(bytes, name);
  const text = toLf(decoded.text);
  const edits = editsFor(text);
  if (edits.length === 0) return bytes;

  const { encode, marks, lines } = layoutOf(bytes, decoded);
  const endNear = (at: number): Buffer =>
    [lines[at], lines[at - 1], lines[at - 2]].find((line) => line?.end.length)?.end ?? encode('\n');
  const edited = spliceLines(lines, edits, (line, at) => ({
    content: encode(line),
    end: endNear(at),
  }));
  const isOpenEnded = lines.at(-1)?.end.length === 0;
  const parts = edited.flatMap(({ content, end }, at) =>
    isOpenEnded && at === edited.length - 1
      ? [content]
      : [content, end.length > 0 ? end : endNear(lines.length)],
  );
  const result = Buffer.concat([marks, ...parts]);

  // A code page can lack a character, and new words can change the guess at which page it is.
  if (toLf(decodeText(result)?.text ?? '') === applyLineEdits(text, edits)) return result;
  throw unwritable(name, decoded);
}

/**
 * Puts one hunk's lines from `old` back into `now`. They get the bytes that they had, except where
 * the whole file has since been given another encoding or other line ends.
 */
export function restoreHunk(now: Buffer, old: Buffer, hunk: Change, name: string): Buffer {
  const [nowText, oldText] = [textIn(now, name), textIn(old, name)];
  const [into, from] = [layoutOf(now, nowText), layoutOf(old, oldText)];
  const [above, below] = [into.lines.slice(0, hunk.after), into.lines.slice(hunk.afterEnd)];
  if (above.length + below.length === 0) return old;

  const isRecoded = !sharesEncoding(nowText, oldText);
  const [keptEnd, hadEnd] =
    above.length > 0
      ? [above.at(-1)?.end, from.lines[hunk.before - 1]?.end]
      : [below[0]?.end, from.lines[hunk.beforeEnd]?.end];
  const isConverted = isRecoded || (keptEnd && hadEnd && !keptEnd.equals(hadEnd));
  const newEnd = isConverted && (keptEnd?.length ? keptEnd : into.encode('\n'));
  const texts = toLf(oldText.text).split('\n');
  const restored = from.lines.slice(hunk.before, hunk.beforeEnd).map(({ content, end }, at) => {
    const text = texts[hunk.before + at] ?? '';
    const written = isRecoded ? into.encode(text) : content;
    if (isRecoded && !UNICODE[nowText.encoding] && decodeAs(nowText.encoding, written) !== text)
      throw unwritable(name, nowText);
    return { content: written, end: newEnd && end.length > 0 ? newEnd : end };
  });
  const lines = [...above, ...restored, ...below];
  return Buffer.concat([into.marks, ...lines.flatMap(({ content, end }) => [content, end])]);
}

/** Plain ASCII is in every code page at once, and a few new words can tip the guess at which. */
export function sharesEncoding(a: Decoded, b: Decoded): boolean {
  const isNarrow = ({ encoding, text }: Decoded): boolean =>
    !UNICODE[encoding] || (encoding === 'utf-8' && !/[\u0080-\uffff]/.test(text));
  return a.encoding === b.encoding || (isNarrow(a) && isNarrow(b));
}

function textIn(bytes: Buffer, name: string): Decoded {
  const decoded = decodeText(bytes);
  if (decoded) return decoded;
  throw new SignoffError('unreadable', `${name} is a binary file, so it has no lines to edit.`);
}

function layoutOf(
  bytes: Buffer,
  { encoding }: Decoded,
): { encode: Encode; marks: Buffer; lines: SavedLine[] } {
  const unicode = UNICODE[encoding];
  const encode = unicode ?? ((line: string): Buffer => encodeAs(encoding, line));
  const start = unicode ? lengthOfMarks(bytes, unicode('\ufeff')) : 0;
  return {
    encode,
    marks: bytes.subarray(0, start),
    lines: savedLines(bytes.subarray(start), encode),
  };
}

function unwritable(name: string, { encoding }: Decoded): SignoffError {
  return new SignoffError(
    'conflict',
    `${name} would not read back the same in its encoding (${encoding}) and line ends. Save it as UTF-8 and try again.`,
  );
}

function lengthOfMarks(bytes: Buffer, mark: Buffer): number {
  let length = 0;
  while (bytes.subarray(length, length + mark.length).equals(mark)) length += mark.length;
  return length;
}

/** No supported code page uses the byte of CR or LF within another character. */
function savedLines(bytes: Buffer, encode: Encode): SavedLine[] {
  const [cr, lf] = [encode('\r'), encode('\n')];
  const width = lf.length;
  const isAt = (at: number, unit: Buffer): boolean =>
    bytes[at] === unit[0] && bytes.subarray(at, at + width).equals(unit);
  const lines: SavedLine[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length; at += width) {
    if (!isAt(at, lf) && !isAt(at, cr)) continue;
    const end = at + (isAt(at, cr) && isAt(at + width, lf) ? 2 * width : width);
    lines.push({ content: bytes.subarray(start, at), end: bytes.subarray(at, end) });
    [start, at] = [end, end - width];
  }
  if (start < bytes.length) lines.push({ content: bytes.subarray(start), end: Buffer.alloc(0) });
  return lines;
}

function utf32(text: string): Buffer {
  const codes = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  const bytes = Buffer.alloc(4 * codes.length);
  codes.forEach((code, at) => bytes.writeUInt32BE(code, 4 * at));
  return bytes;
}

/** Leaves out a character that the code page lacks. */
function encodeAs(encoding: string, text: string): Buffer {
  const bytesOf = (character: string): number[] =>
    character < '\x80' ? [character.charCodeAt(0)] : (codePage(encoding).get(character) ?? []);
  return Buffer.from(Array.from(text, bytesOf).flat());
}

/** Node has decoders for code pages and no encoders, so this turns a decoder round. */
function codePage(encoding: string): Map<string, number[]> {
  const known = codePages.get(encoding);
  if (known) return known;
  const table = new Map<string, number[]>();
  const learn = (...bytes: number[]): boolean => {
    const character = decodeAs(encoding, Uint8Array.from(bytes));
    const isOne = character.length === 1 && character !== '\ufffd';
    if (isOne && !table.has(character)) table.set(character, bytes);
    return isOne;
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    if (!learn(lead)) for (let trail = 0x40; trail <= 0xfe; trail++) learn(lead, trail);
  }
  codePages.set(encoding, table);
  return table;
}
