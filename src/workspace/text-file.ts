import fs from 'node:fs';
import { SignoffError, systemCode } from '../core/errors';
import { checkSize, type SIZE_LIMITS } from '../core/limits';
import { toLf } from '../core/text/line-ends';
import { decodeText } from './encoding';
import { onDisk } from './names';

export interface TextFile {
  /** With LF line ends. */
  text: string;
  /** With line ends as saved. */
  savedText: string;
  /** Set when the file does not say its encoding and is not UTF-8. */
  guessedEncoding?: string;
}

/** Reads a document to review. `name` is what an error calls it. */
export function readTextFile(
  file: string,
  name: string,
  {
    mayBeEmpty = false,
    limit = 'document',
  }: { mayBeEmpty?: boolean; limit?: keyof typeof SIZE_LIMITS } = {},
): TextFile {
  const refuse = (reason: string): never => {
    throw new SignoffError('unreadable', `${name} ${reason}`);
  };
  let bytes: Buffer;
  try {
    const stats = fs.statSync(onDisk(file));
    if (stats.isDirectory()) refuse('is a folder. Name a file in it.');
    if (!stats.isFile()) refuse('is not a regular file. Save the text to a file and name that.');
    checkSize(limit, name, stats.size);
    bytes = fs.readFileSync(onDisk(file));
  } catch (error) {
    const code = systemCode(error);
    if (code === 'ENOENT' || code === 'ENOTDIR') refuse('does not exist. Check the path.');
    if (code === 'EACCES' || code === 'EPERM')
      refuse('cannot be read: permission denied. Check its permissions.');
    if (code === 'ENAMETOOLONG') refuse('is too long a name for a file. Check the path.');
    if (code === 'ELOOP') refuse('is a link that leads back to itself. Name the real file.');
    throw error;
  }
  const decoded = decodeText(bytes) ?? refuse('is a binary file. Only text can be reviewed.');
  if (!mayBeEmpty && !decoded.text.trim()) refuse('is empty. Write something in it first.');
  return {
    text: toLf(decoded.text),
    savedText: decoded.text,
    guessedEncoding: decoded.guessed ? decoded.encoding : undefined,
  };
}

export function encodingNotice(name: string, encoding: string): string {
  return `${name} is not UTF-8 and was read as ${encoding}, which is a guess. If it looks wrong, save it as UTF-8.`;
}

/** The first `length` bytes as text, or '' if they cannot be had. */
export async function readHead(file: string, length: number): Promise<string> {
  let handle: fs.promises.FileHandle | undefined;
  try {
    handle = await fs.promises.open(file);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, 0);
    return toLf(decodeText(buffer.subarray(0, bytesRead))?.text ?? '');
  } catch {
    return '';
  } finally {
    await handle?.close();
  }
}
