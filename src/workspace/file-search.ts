import fs from 'node:fs';
import path from 'node:path';

export interface FileSearch {
  /** Absolute paths by `nameKey`. */
  byName: Map<string, string[]>;
  /** False when a limit ended the search. */
  isComplete: boolean;
}

/** Installed and generated files, which are many and which no plan edits. */
export const UNSEARCHED_FOLDER =
  /^(?:\.git|node_modules|\.?venv|__pycache__|\.next|\.cache|\.gradle|dist|target|coverage)$/;

const MAX_ENTRIES = 200_000;
const MAX_MILLISECONDS = 2000;
const MAX_COUNTED_BYTES = 4 * 1024 * 1024;

/** The same however a name's letters are cased, and its accents stored. */
export function nameKey(name: string): string {
  return name.normalize().toLowerCase();
}

/** Finds files by name, nearest to the roots first. Links to folders are not followed. */
export async function searchFiles(roots: string[], names: Set<string>): Promise<FileSearch> {
  const byName = new Map<string, string[]>([...names].map((name) => [nameKey(name), []]));
  const folders = new Set(roots);
  const deadline = Date.now() + MAX_MILLISECONDS;
  let entries = 0;
  for (const folder of folders) {
    try {
      for await (const entry of await fs.promises.opendir(folder, { bufferSize: 256 })) {
        if (++entries > MAX_ENTRIES || Date.now() > deadline) return { byName, isComplete: false };
        const { name } = entry;
        if (!entry.isDirectory()) byName.get(nameKey(name))?.push(path.join(folder, name));
        else if (!UNSEARCHED_FOLDER.test(name)) folders.add(path.join(folder, name));
      }
    } catch {
      // A folder that is closed to us is closed to the agent too.
    }
  }
  return { byName, isComplete: true };
}

/** The number of lines in a regular file, unless it is large, binary or unreadable. */
export async function countLines(file: string): Promise<number | undefined> {
  try {
    const stats = await fs.promises.stat(file);
    if (!stats.isFile() || stats.size > MAX_COUNTED_BYTES) return undefined;
    const bytes = await fs.promises.readFile(file);
    if (bytes.includes(0)) return undefined;
    const lineEnd = bytes.includes(0x0a) ? 0x0a : 0x0d;
    let count = bytes.length > 0 && bytes.at(-1) !== lineEnd ? 1 : 0;
    for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1)) count++;
    return count;
  } catch {
    return undefined;
  }
}
