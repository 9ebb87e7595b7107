import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { systemCode } from '../core/errors';
import { createOnce, readIfPresent, replaceFile, unlessMissing } from './files';

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Texts, images and copies of files, named by their content. */
export class Blobs {
  constructor(private readonly folder: string) {}

  putText(text: string): string {
    const hash = hashOf(text);
    this.put(hash, text);
    return hash;
  }

  /** `undefined` if the blob is missing or damaged. */
  text(hash: string): string | undefined {
    const text = readIfPresent(this.pathOf(hash));
    return text !== undefined && hashOf(text) === hash ? text : undefined;
  }

  /** Only a `durable` copy is sure to outlast a power cut. Syncing thousands would take seconds. */
  putBytes(bytes: Uint8Array, { durable = false, hash = hashOf(bytes) } = {}): string {
    const file = this.pathOf(hash);
    const isWhole = !durable && unlessMissing(() => fs.statSync(file))?.size === bytes.length;
    if (!(isWhole && renew(file))) replaceFile(file, bytes, { durable });
    return hash;
  }

  /** `undefined` if the blob is missing or damaged. */
  bytes(hash: string): Buffer | undefined {
    const bytes = unlessMissing(() => fs.readFileSync(this.pathOf(hash)));
    return bytes && hashOf(bytes) === hash ? bytes : undefined;
  }

  /** The name ends in `extension`, as agents open an image by its path. */
  putImage(bytes: Uint8Array, extension: string): string {
    const name = `${hashOf(bytes)}.${extension}`;
    this.put(name, bytes);
    return name;
  }

  pathOf(name: string): string {
    return path.join(this.folder, name);
  }

  private put(name: string, content: string | Uint8Array): void {
    const file = this.pathOf(name);
    const stored = unlessMissing(() => fs.readFileSync(file));
    if (stored && !stored.equals(Buffer.from(content)))
      replaceFile(file, content, { durable: true });
    else if (!stored || !renew(file)) createOnce(file, content);
  }
}

/** Tells pruning that a blob is about to be used again. Says whether it is still there. */
function renew(file: string): boolean {
  try {
    fs.utimesSync(file, new Date(), new Date());
    return true;
  } catch (error) {
    // Nothing can be pruned from a store that cannot be written.
    return systemCode(error) !== 'ENOENT';
  }
}
