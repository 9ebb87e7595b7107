import { isUtf8 } from 'node:buffer';

/*
 * On Linux a file's name can be any bytes. Each byte of a name that is not UTF-8 is held as a lone
 * surrogate, so that the name is a string and still leads back to the file.
 */
const ESCAPE = 0xdc00;
const ESCAPED = /(\p{Surrogate})/u;

/** macOS finds a file by either form of an accented name, and lists one where git prints the other. */
export function composed(name: string, platform: string = process.platform): string {
  return platform === 'darwin' ? name.normalize('NFC') : name;
}

/** Also takes several names, each ended by a zero. */
export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return composed(bytes.toString());
  return bytes.toString('latin1').replace(/[^\0/]+/g, (part) => {
    const own = Buffer.from(part, 'latin1');
    if (isUtf8(own)) return own.toString();
    return part.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(ESCAPE + byte.charCodeAt(0)));
  });
}

/** What to give to `fs` for a path. */
export function onDisk(file: string): string | Buffer {
  if (process.platform === 'win32' || !ESCAPED.test(file)) return file;
  const parts = file.split(ESCAPED);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part),
    ),
  );
}
