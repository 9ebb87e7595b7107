import fs from 'node:fs/promises';
import path from 'node:path';
import { planFolders } from '../agents/plan-folders';
import { findTitle, isMarkdownPath, TITLE_SEARCH_LENGTH } from '../core/markdown/title';
import { canonicalPath } from '../workspace/paths';
import { readHead } from '../workspace/text-file';

export interface PlanListing {
  file: string;
  title: string;
  /** The agent whose plan folder holds it. */
  agent?: string;
  modifiedAt: number;
}

type Candidate = Pick<PlanListing, 'file' | 'agent'>;

const MOST_PLANS = 60;

/** The newest plans in the agents' folders and among the workspace's Markdown files. */
export async function newestPlans(
  folders: string[],
  workspaceFiles: string[],
): Promise<PlanListing[]> {
  const agentPlans = await Promise.all(
    planFolders(folders).map(async ({ agent, folder, below = [] }) =>
      (await markdownFiles(folder, below)).map((file) => ({ file, agent })),
    ),
  );
  const candidates: Candidate[] = [
    ...agentPlans.flat(),
    ...workspaceFiles.map((file) => ({ file })),
  ];
  const dated = await Promise.all(candidates.map(withDate));
  const newest = new Map<string, Omit<PlanListing, 'title'>>();
  for (const plan of dated.flat().sort((a, b) => b.modifiedAt - a.modifiedAt)) {
    if (newest.size >= MOST_PLANS) break;
    const file = canonicalPath(plan.file);
    if (!newest.has(file)) newest.set(file, { ...plan, file });
  }
  return Promise.all(
    [...newest.values()].map(async (plan) => ({
      ...plan,
      title: findTitle(await readHead(plan.file, TITLE_SEARCH_LENGTH)) ?? path.basename(plan.file),
    })),
  );
}

async function withDate(candidate: Candidate): Promise<Omit<PlanListing, 'title'>[]> {
  const stats = await fs.stat(candidate.file).catch(() => undefined);
  return stats?.isFile() && stats.size > 0 ? [{ ...candidate, modifiedAt: stats.mtimeMs }] : [];
}

async function markdownFiles(folder: string, [next, ...rest]: string[]): Promise<string[]> {
  if (next !== undefined && next !== '*') return markdownFiles(path.join(folder, next), rest);
  const names = await fs.readdir(folder).catch(() => []);
  const paths = names.map((name) => path.join(folder, name));
  if (next === undefined) return paths.filter(isMarkdownPath);
  return (await Promise.all(paths.map((inner) => markdownFiles(inner, rest)))).flat();
}
