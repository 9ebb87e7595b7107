import os from 'node:os';
import path from 'node:path';
import { planFolders } from '../../agents/plan-folders';
import { expandBraces, hasWildcard } from '../../core/library/glob';
import { isMarkdownPath } from '../../core/markdown/title';
import { composed } from '../../workspace/names';
import { canonicalPath } from '../../workspace/paths';

/** A place where plans are: a folder, and a glob below it. */
export interface Source {
  root: string;
  segments: string[];
  agent?: string;
}

/** The agents' folders come first, so that a plan which a glob also matches keeps its agent. */
export function planSources(folders: readonly string[], globs: readonly string[]): Source[] {
  const ofAgents = planFolders(folders).map(({ agent, folder, below = [] }) => ({
    root: canonicalPath(folder),
    segments: [...below, '*'],
    agent,
  }));
  const ofGlobs = globs
    .flatMap((glob) => expandBraces(glob.trim()))
    .filter(Boolean)
    .flatMap((glob) => sourcesOfGlob(glob, folders));
  return [...ofAgents, ...ofGlobs];
}

function sourcesOfGlob(glob: string, folders: readonly string[]): Source[] {
  const segments = glob.split(process.platform === 'win32' ? /[\\/]/ : '/');
  // A path with no wildcard names one plan, or a folder of them.
  if (!segments.some(hasWildcard) && !isMarkdownPath(glob)) segments.push('**');
  const wild = segments.findIndex(hasWildcard);
  const below = segments.splice(wild >= 0 ? wild : -1).filter(Boolean);
  const start = segments.map((segment) => `${segment}/`).join('');
  const base = start.startsWith('~/') ? path.join(os.homedir(), start.slice(2)) : start;
  const roots = path.isAbsolute(base) ? [base] : folders.map((folder) => path.join(folder, base));
  return roots.map((root) => ({ root: canonicalPath(root), segments: below }));
}

/** The path from a source's root to a file, as names. `undefined` if it lies outside. */
export function namesBelow({ root }: Source, given: string): string[] | undefined {
  const file = composed(given);
  if (file === root) return [];
  const prefix = root.endsWith(path.sep) ? root : root + path.sep;
  return file.startsWith(prefix) ? file.slice(prefix.length).split(path.sep) : undefined;
}
