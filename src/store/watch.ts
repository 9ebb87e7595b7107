import fs from 'node:fs';

export interface Disposable {
  dispose(): void;
}

/** How often to look anyway, for the file systems that report no changes. */
const POLL_MS = 2000;

/**
 * Calls back with the name of each entry that changes in a folder, and with no name at each poll.
 * It keeps working when the folder is missing, or is removed and made again.
 */
export function watchFolder(
  folder: string,
  onChange: (name?: string) => void,
  { keepsAlive = true } = {},
): Disposable {
  let watcher: fs.FSWatcher | undefined;
  let watched: string | undefined;
  const attach = (): void => {
    try {
      const { ino, birthtimeMs } = fs.statSync(folder);
      const identity = `${ino}:${birthtimeMs}`;
      if (identity === watched) return;
      watcher?.close();
      watcher = fs.watch(folder, { persistent: keepsAlive }, (_type, name) => {
        if (!name?.endsWith('.tmp')) onChange(name ?? undefined);
      });
      watcher.on('error', () => (watched = undefined));
      watched = identity;
    } catch {
      watched = undefined;
    }
  };
  attach();
  const timer = setInterval(() => {
    attach();
    onChange();
  }, POLL_MS);
  if (!keepsAlive) timer.unref();
  return {
    dispose(): void {
      clearInterval(timer);
      watcher?.close();
    },
  };
}
