import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Plan } from '../../core/library/query';
import { findTitle, isMarkdownPath, TITLE_SEARCH_LENGTH } from '../../core/markdown/title';
import { frontMatterLength, readMarks } from '../../core/planc/marks';
import { splitLines } from '../../core/text/line-edits';
import { readHead } from '../../workspace/text-file';

/** How far to read when the front matter goes on past the usual head. */
const LONG_HEAD_LENGTH = 256 * 1024;

/** `undefined` unless it is a file with something in it. */
export async function statPlan(file: string): Promise<Stats | undefined> {
  try {
    let stats = await fs.lstat(file);
    // A link in a cloned repository must not get front matter written into any file it likes.
    if (stats.isSymbolicLink() && isMarkdownPath(await fs.realpath(file)))
      stats = await fs.stat(file);
    return stats.isFile() && stats.size > 0 ? stats : undefined;
  } catch {
    return undefined;
  }
}

/** Reads only the top of the file. */
export async function readPlan(file: string, stats: Stats, agent?: string): Promise<Plan> {
  let head = await readHead(file, Math.min(stats.size, TITLE_SEARCH_LENGTH));
  let title: string | undefined;
  const isCut = stats.size > TITLE_SEARCH_LENGTH && head.startsWith('---');
  if (isCut && frontMatterLength(splitLines(head)) === 0) {
    head = await readHead(file, Math.min(stats.size, LONG_HEAD_LENGTH));
    const lines = splitLines(head);
    title = findTitle(lines.slice(frontMatterLength(lines)).join('\n'));
  }
  title ??= findTitle(head) ?? path.basename(file);
  // A copy, as a piece cut from a string keeps the whole string in memory.
  const found = structuredClone({ title, ...readMarks(head) });
  return { ...found, file, agent, modifiedAt: stats.mtimeMs };
}
