/* What is on its way to an agent whose plugin can act in a running session. */
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SessionKey } from '../core/model';
import { listNames, makeFolder, readIfPresent, replaceFile, unlessMissing } from './files';
import { sessionFileName } from './sessions';
import { watchFolder, type Disposable } from './watch';

/** Longer than a poll of the folder. */
const PATIENCE_MS = 3000;
const CHECK_MS = 20;

const folderIn = (home: string): string => path.join(home, 'mail');

const textPrefix = (to: SessionKey): string => `${sessionFileName(to)}.`;
const stopPrefix = (to: SessionKey): string => `stop.${textPrefix(to)}`;

/** Of the sender and the plugin, the one that removes a letter has it. */
const claim = (file: string): boolean => unlessMissing(() => (fs.unlinkSync(file), true)) ?? false;

/** Says whether the session's plugin took it. If not, it never will. */
export function post(home: string, to: SessionKey, text: string): Promise<boolean> {
  return leave(home, textPrefix(to), text);
}

/** The same for a request to interrupt the turn. */
export function postStop(home: string, to: SessionKey): Promise<boolean> {
  return leave(home, stopPrefix(to), '');
}

async function leave(home: string, prefix: string, text: string): Promise<boolean> {
  const file = path.join(folderIn(home), `${prefix}${Date.now()}-${process.pid}.md`);
  replaceFile(file, text);
  for (let waited = 0; waited < PATIENCE_MS && fs.existsSync(file); waited += CHECK_MS)
    await sleep(CHECK_MS);
  return !claim(file);
}

export function watchMail(
  home: string,
  to: SessionKey,
  plugin: { prompt: (text: string) => void; stop: () => void },
): Disposable {
  const folder = folderIn(home);
  makeFolder(folder);
  const collect = (prefix: string, take: (text: string) => void): void => {
    for (const name of listNames(folder).filter((each) => each.startsWith(prefix))) {
      const [file, sentAt] = [path.join(folder, name), parseInt(name.slice(prefix.length), 10)];
      const text = readIfPresent(file);
      // One that a crashed sender left has since gone by another route.
      if (text !== undefined && claim(file) && Date.now() - sentAt < 10 * PATIENCE_MS) take(text);
    }
  };
  const collectAll = (): void => {
    collect(stopPrefix(to), plugin.stop);
    collect(textPrefix(to), plugin.prompt);
  };
  return watchFolder(folder, collectAll, { keepsAlive: false });
}
