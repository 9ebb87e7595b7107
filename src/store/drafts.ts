import fs from 'node:fs';
import path from 'node:path';
import { draftSchema, type Draft } from '../core/drafts';
import { listNames, readJson, replaceFile } from './files';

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

  remove(id: string): void {
    fs.rmSync(this.pathOf(id), { force: true });
    this.onChange();
  }

  private pathOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}
