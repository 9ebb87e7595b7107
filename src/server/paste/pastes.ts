import { randomBytes, randomInt, timingSafeEqual } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { PASTE_ID } from '../../core/share/link';
import type { Receipt } from '../../core/share/paste-client';
import { hashOf } from '../../store/blobs';
import { createOnce, listNames, makeFolder, readJson } from '../../store/files';
import { HttpError } from '../http';

const ID_CHARACTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const ID_LENGTH = 8;
/** The least that a file takes on a disk. */
const BLOCK = 4096;

const pasteSchema = z.object({ data: z.string(), expires: z.number(), secretHash: z.string() });

type StoredPaste = z.infer<typeof pasteSchema>;

export interface Storage {
  folder: string;
  lifeMs: number;
  /** In bytes, for all pastes together. */
  capacity: number;
}

/** One file for each paste, so that they outlast a restart. */
export class Pastes {
  /** Spares each sweep the reading of every file. */
  private readonly held = new Map<string, { expires: number; size: number }>();

  constructor(private readonly storage: Storage) {
    makeFolder(storage.folder);
    for (const id of listNames(storage.folder, '.json')) {
      const paste = this.read(id);
      if (paste) this.hold(id, paste);
    }
  }

  add(data: string): Receipt {
    this.sweep();
    const used = [...this.held.values()].reduce((sum, { size }) => sum + size, 0);
    if (used + data.length > this.storage.capacity)
      throw new HttpError(507, 'The service is full. Try again when some reviews have expired.');
    const secret = randomBytes(24).toString('base64url');
    const paste = { data, expires: Date.now() + this.storage.lifeMs, secretHash: hashOf(secret) };
    for (;;) {
      const id = Array.from(
        { length: ID_LENGTH },
        () => ID_CHARACTERS[randomInt(ID_CHARACTERS.length)],
      ).join('');
      if (!createOnce(this.fileOf(id), JSON.stringify(paste))) continue;
      this.hold(id, paste);
      return { id, secret, expires: paste.expires };
    }
  }

  get(id: string): string {
    return this.existing(id).data;
  }

  unpublish(id: string, secret: string): void {
    const [given, own] = [Buffer.from(hashOf(secret)), Buffer.from(this.existing(id).secretHash)];
    if (!timingSafeEqual(given, own))
      throw new HttpError(403, 'The secret is wrong. Unpublish from where it was shared.');
    this.remove(id);
  }

  sweep(): void {
    for (const [id, { expires }] of this.held) if (expires <= Date.now()) this.remove(id);
  }

  private existing(id: string): StoredPaste {
    const paste = this.read(id);
    if (paste) return paste;
    throw new HttpError(404, 'There is no such paste. It may have expired, or been unpublished.');
  }

  private read(id: string): StoredPaste | undefined {
    const paste = PASTE_ID.test(id)
      ? pasteSchema.safeParse(readJson(this.fileOf(id))).data
      : undefined;
    if (!paste || paste.expires > Date.now()) return paste;
    this.remove(id);
    return undefined;
  }

  private hold(id: string, { data, expires }: StoredPaste): void {
    this.held.set(id, { expires, size: Math.max(Buffer.byteLength(data), BLOCK) });
  }

  private remove(id: string): void {
    fs.rmSync(this.fileOf(id), { force: true });
    this.held.delete(id);
  }

  private fileOf(id: string): string {
    return path.join(this.storage.folder, `${id}.json`);
  }
}
