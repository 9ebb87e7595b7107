import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { SignoffError } from '../../core/errors';
import { PasteClient } from '../../core/share/paste-client';
import { hashOf } from '../../store/blobs';
import { listNames, readJson, replaceFile } from '../../store/files';
import type { Store } from '../../store/store';

const publishedSchema = z.object({
  id: z.string(),
  service: z.string(),
  /** Lets its owner take it down. It is in no link. */
  secret: z.optional(z.string()),
  expires: z.optional(z.number()),
  review: z.string(),
  title: z.string(),
  at: z.number(),
});

/** A review that was uploaded from this store. Its key is not kept. */
export type Published = z.infer<typeof publishedSchema>;

const folderOf = (store: Store): string => path.join(store.home, 'published');

function fileOf(store: Store, { service, id }: Published): string {
  return path.join(folderOf(store), `${hashOf(`${service} ${id}`).slice(0, 32)}.json`);
}

export function notePublished(store: Store, published: Published): void {
  replaceFile(fileOf(store, published), JSON.stringify(published), { durable: true });
}

/** Those that have not expired, the newest first. */
export function listPublished(store: Store): Published[] {
  return listNames(folderOf(store))
    .flatMap(
      (name) => publishedSchema.safeParse(readJson(path.join(folderOf(store), name))).data ?? [],
    )
    .filter(({ expires = Infinity }) => expires > Date.now())
    .sort((a, b) => b.at - a.at);
}

export async function unpublish(store: Store, published: Published): Promise<void> {
  const { id, service, secret } = published;
  if (secret === undefined) {
    throw new SignoffError(
      'conflict',
      `The paste service at ${service} cannot unpublish. Wait until ${id} expires, or ask whoever runs it.`,
    );
  }
  await new PasteClient(service, fetch).remove(id, secret);
  fs.rmSync(fileOf(store, published), { force: true });
}
