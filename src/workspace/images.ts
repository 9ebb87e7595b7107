import fs from 'node:fs';
import { SignoffError } from '../core/errors';
import { checkSize } from '../core/limits';

export interface ImageType {
  extension: string;
  mime: string;
}

/** Matched against the first bytes, read as Latin-1. */
const SIGNATURES: [RegExp, ImageType][] = [
  [/^\x89PNG/, { extension: 'png', mime: 'image/png' }],
  [/^\xff\xd8\xff/, { extension: 'jpg', mime: 'image/jpeg' }],
  [/^GIF8[79]a/, { extension: 'gif', mime: 'image/gif' }],
  [/^RIFF[^]{4}WEBP/, { extension: 'webp', mime: 'image/webp' }],
  [/^[^]{4}ftypavif/, { extension: 'avif', mime: 'image/avif' }],
  [/^BM[^]{4}\0{4}/, { extension: 'bmp', mime: 'image/bmp' }],
  [/^(\xef\xbb\xbf)?\s*(<[?!][^]*?>\s*)?<svg[\s>]/, { extension: 'svg', mime: 'image/svg+xml' }],
];

/** Goes by content, so that no other kind of file can be had by calling it an image. */
export function imageType(bytes: Buffer, name: string): ImageType {
  checkSize('image', name, bytes.length);
  const head = bytes.toString('latin1', 0, 1024);
  const type = SIGNATURES.find(([signature]) => signature.test(head))?.[1];
  if (type) return type;
  throw new SignoffError(
    'bad-input',
    `${name} is not a PNG, JPEG, GIF, WebP, AVIF, BMP or SVG image.`,
  );
}

export async function readImageUrl(file: string, name: string): Promise<string> {
  const stats = await fs.promises.stat(file).catch(() => undefined);
  if (!stats?.isFile()) throw new SignoffError('not-found', `${name} does not exist.`);
  checkSize('image', name, stats.size);
  const bytes = await fs.promises.readFile(file);
  return `data:${imageType(bytes, name).mime};base64,${bytes.toString('base64')}`;
}
