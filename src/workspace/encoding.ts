import { isUtf8 } from 'node:buffer';
import { decodeAs, guessCodePage } from './code-pages';

export interface Decoded {
  /** Without a byte-order mark, and with line ends as saved. */
  text: string;
  encoding: string;
  guessed: boolean;
}

const MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAMPLE_LENGTH = 8192;
const MAX_CONTROL_SHARE = 0.05;

/** The one place where bytes become text. `undefined` if they are not text. */
export function decodeText(bytes: Uint8Array): Decoded | undefined {
  const [marked] = MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte)) ?? [];
  const encoding = marked ?? unmarkedEncoding(bytes);
  const text = encoding.startsWith('utf-32')
    ? decodeUtf32(bytes, encoding)
    : decodeAs(encoding, bytes);
  if (isBinary(text)) return undefined;
  // Tools that add a mark do not always look whether there is one.
  return { text: text.replace(/^\ufeff+/, ''), encoding, guessed: !marked && encoding !== 'utf-8' };
}

function unmarkedEncoding(bytes: Uint8Array): string {
  const utf16 = unmarkedUtf16(bytes.subarray(0, SAMPLE_LENGTH));
  if (utf16) return utf16;
  return isUtf8(bytes) || isDamagedUtf8(bytes) ? 'utf-8' : guessCodePage(bytes);
}

/** In UTF-16 every ASCII character, spaces and line ends included, has a zero on the same side. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  if (!sample.includes(0)) return undefined;
  let [even, odd] = [0, 0];
  sample.forEach((byte, at) => {
    if (byte === 0 && at % 2 === 0) even++;
    else if (byte === 0) odd++;
  });
  const [more, fewer] = [Math.max(even, odd), Math.min(even, odd)];
  if (sample.length % 2 !== 0 || more < sample.length / 50 || more < 4 * fewer) return undefined;
  const encoding = odd > even ? 'utf-16le' : 'utf-16be';
  return /[ \r\n]|^[ -~]+$/.test(decodeAs(encoding, sample)) ? encoding : undefined;
}

/** One stray byte, or a character cut off at the end, does not make a file legacy text. */
function isDamagedUtf8(bytes: Uint8Array): boolean {
  const text = decodeAs('utf-8', bytes);
  const invalid = text.replace(/[^\ufffd]+/g, '').length;
  return text.replace(/[\0-\x7f\ufffd]+/g, '').length > 2 * invalid;
}

function decodeUtf32(bytes: Uint8Array, encoding: string): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return Array.from({ length: Math.floor(bytes.length / 4) }, (_, index) => {
    const code = view.getUint32(index * 4, encoding === 'utf-32le');
    return code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  }).join('');
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_LENGTH);
  // eslint-disable-next-line no-control-regex -- finding them is the point
  const controls = sample.match(/[\x01-\x07\x0e-\x19\x1c-\x1f]/g)?.length ?? 0;
  return text.includes('\0') || controls > MAX_CONTROL_SHARE * sample.length;
}
