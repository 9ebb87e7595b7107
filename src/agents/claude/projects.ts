import fs from 'node:fs';
import path from 'node:path';
import { listNames } from '../../store/files';
import { statFile } from '../../workspace/file-state';
import { isInside } from '../../workspace/paths';
import type { Transcript } from '../agent';
import { asString } from '../../core/json';
import { recordOf } from '../jsonl';
import { claudeFolder } from './folder';

/** Claude Code cuts a longer name short, and adds a hash. */
const LONGEST_NAME = 200;
const HEAD_BYTES = 256 * 1024;

export function transcriptsIn(folder: string): Transcript[] {
  const projects = path.join(claudeFolder(), 'projects');
  const own = projectName(folder);
  return listNames(projects).flatMap((listed) => {
    const name = projectName(listed);
    if (name !== own && !name.startsWith(`${own}-`.slice(0, LONGEST_NAME))) return [];
    const transcripts = transcriptsOf(path.join(projects, listed));
    if (name === own) return transcripts;
    // By its name, `app-web` is as much a folder in `app` as one beside it.
    for (const { file } of transcripts) {
      const start = startFolder(file);
      if (start !== undefined) return isInside(folder, start) ? transcripts : [];
    }
    return [];
  });
}

/** On Windows it is named as the folder was spelled, and VS Code's terminals begin with `c:`. */
export function projectName(folder: string, platform: string = process.platform): string {
  const name = folder.replace(/[^a-z\d]/gi, '-');
  return platform === 'win32' ? name.toLowerCase() : name;
}

function transcriptsOf(project: string): Transcript[] {
  return listNames(project, '.jsonl').flatMap((session) => {
    const file = path.join(project, `${session}.jsonl`);
    const changedAt = statFile(file)?.mtime;
    return changedAt === undefined ? [] : [{ session, file, changedAt }];
  });
}

function startFolder(transcript: string): string | undefined {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = fs.openSync(transcript, 'r');
    fs.readSync(descriptor, head);
    fs.closeSync(descriptor);
  } catch {
    return undefined;
  }
  const line = head
    .toString()
    .split('\n')
    .find((record) => record.includes('"cwd":'));
  return asString(recordOf(line ?? '').cwd);
}
