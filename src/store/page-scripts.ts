import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import * as z from 'zod/mini';
import { listNames, makeFolder, readJson, replaceFile, unlessMissing } from './files';
import { watchFolder, type Disposable } from './watch';

const requestSchema = z.object({ file: z.string(), script: z.string(), until: z.number() });
const resultSchema = z.object({ json: z.optional(z.string()), error: z.optional(z.string()) });

export type ScriptRequest = z.infer<typeof requestSchema>;
export type ScriptResult = z.infer<typeof resultSchema>;

const STAGES = ['asked', 'taken', 'ended'] as const;

/** Scripts on their way to a review's page, and their results. They are no part of its history. */
export class PageScripts {
  constructor(private readonly folder: string) {}

  ask(request: ScriptRequest): string {
    const id = randomUUID();
    replaceFile(this.pathOf(id, 'asked'), JSON.stringify(request));
    return id;
  }

  /** Of several windows that show the page, one gets each script. */
  take(file: string): { id: string; script: string }[] {
    return listNames(this.folder, '.asked').flatMap((id) => {
      const request = requestSchema.safeParse(readJson(this.pathOf(id, 'asked'))).data;
      const isStale = !request || request.until < Date.now();
      if (isStale) this.forget(id);
      if (isStale || request.file !== file) return [];
      const isOurs = unlessMissing(
        () => (fs.renameSync(this.pathOf(id, 'asked'), this.pathOf(id, 'taken')), true),
      );
      return isOurs ? [{ id, script: request.script }] : [];
    });
  }

  isTaken(id: string): boolean {
    return listNames(this.folder, '.taken').includes(id);
  }

  end(id: string, result: ScriptResult): void {
    if (this.isTaken(id)) replaceFile(this.pathOf(id, 'ended'), JSON.stringify(result));
  }

  resultOf(id: string): ScriptResult | undefined {
    return resultSchema.safeParse(readJson(this.pathOf(id, 'ended'))).data;
  }

  forget(id: string): void {
    for (const stage of STAGES) fs.rmSync(this.pathOf(id, stage), { force: true });
  }

  watch(onChange: () => void): Disposable {
    makeFolder(this.folder);
    return watchFolder(this.folder, onChange);
  }

  private pathOf(id: string, stage: (typeof STAGES)[number]): string {
    return path.join(this.folder, `${id}.${stage}`);
  }
}
