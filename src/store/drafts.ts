import fs from 'node:fs';
import path from 'node:path';
import { draftSchema, type Draft } from '../core/drafts';
import { createOnce, listNames, readIfPresent, readJson, replaceFile } from './files';

/** One review's half-typed text, a file for each box. It changes too often for the journal. */
export class Drafts {
  constructor(
    private readonly folder: string,
    private readonly onChange: () => void,
  ) {}

  list(): Draft[] {
    return listNames(this.folder, '.json').flatMap(
      (id) => draftSchema.safeParse(readJson(this.pathOf(id))).data ?? [],
    );
  }

  put(draft: Draft): void {
    replaceFile(this.pathOf(draft.id), JSON.stringify(draft), { durable: true });
    this.onChange();
  }

  /** The id that was set aside for the thread that a draft will become, if any. */
  reservedThread(id: string): string | undefined {
    return /^t\d+$/.exec(readIfPresent(this.reservationPath(id)) ?? '')?.[0];
  }

  /** Sets a thread's id aside for a draft, so that a preview can name it. The first id wins. */
  reserveThread(id: string, claim: () => string): string {
    const known = this.reservedThread(id);
    if (known !== undefined) return known;
    const thread = claim();
    createOnce(this.reservationPath(id), thread);
    return this.reservedThread(id) ?? thread;
  }

  remove(id: string): void {
    fs.rmSync(this.reservationPath(id), { force: true });
    fs.rmSync(this.pathOf(id), { force: true });
    this.onChange();
  }

  private reservationPath(id: string): string {
    return path.join(this.folder, `${id}.thread`);
  }

  private pathOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}
