import { SignoffError } from '../core/errors';
import { applyLineEdits, spliceLines, type LineEdit } from '../core/text/line-edits';
import { toLf } from '../core/text/line-ends';
import { decodeAs } from './code-pages';
import { decodeText } from './encoding';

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
  const decoded = decodeText(bytes);
  if (!decoded) throw new SignoffError('unreadable', `${name} is a binary file, and not a plan.`);
  const text = toLf(decoded.text);
  const edits = editsFor(text);
  if (edits.length === 0) return bytes;

  const unicode = UNICODE[decoded.encoding];
  const encode = unicode ?? ((line: string): Buffer => encodeAs(decoded.encoding, line));
  const start = unicode ? lengthOfMarks(bytes, unicode('\ufeff')) : 0;
  const lines = savedLines(bytes.subarray(start), encode);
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
  const result = Buffer.concat([bytes.subarray(0, start), ...parts]);

  // A code page can lack a character, and new words can change the guess at which page it is.
  if (toLf(decodeText(result)?.text ?? '') === applyLineEdits(text, edits)) return result;
  throw new SignoffError(
    'conflict',
    `${name} would not read back the same in its encoding (${decoded.encoding}) and line ends. Save it as UTF-8 and try again.`,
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
