import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkFiles, type Finding } from '../core/plan-check/files';
import { foldersOf } from '../core/plan-check/folders';
import type { Mention } from '../core/plan-check/mentions';
import { readPlan } from '../core/plan-check/read-plan';
import type { PlanCheck, PlanFile, PlanFolder } from '../core/plan-check/result';
import { sectionHints } from '../core/plan-check/sections';
import {
  countLines,
  nameKey,
  searchFiles,
  UNSEARCHED_FOLDER,
  type FileSearch,
} from '../workspace/file-search';
import { canonicalPath, displayPath, isInside } from '../workspace/paths';
import { linkedFile, type LinkOrigin } from './links';

const MAX_PATHS = 2000;
const MAX_COUNTED_FILES = 200;
const MAX_NAMESAKES = 1000;
const UNKNOWN: Finding = { state: 'unknown' };

/** Compares the files that a plan names with the disk, and notes the sections that it lacks. */
export async function checkPlan(origin: LinkOrigin, text: string): Promise<PlanCheck> {
  const plan = readPlan(text);
  const findings = await new Disk(origin, plan.mentions).findAll();
  const { files, hints } = checkFiles(plan.mentions, findings);
  return { files, hints: [...hints, ...sectionHints(plan)] };
}

/** The files and folders that a plan names. */
export async function pathsOfPlan(
  origin: LinkOrigin,
  text: string,
): Promise<{ files: PlanFile[]; folders: PlanFolder[] }> {
  const { mentions, folders } = readPlan(text);
  const { files } = checkFiles(mentions, await new Disk(origin, mentions).findAll());
  return { files, folders: foldersOf(folders) };
}

/** One check's view of the workspace's folders and the document's. */
class Disk {
  private readonly roots: string[];
  private readonly documentFolder: string;
  private readonly paths: string[];
  private readonly withLines: Set<string>;
  private search: Promise<FileSearch> | undefined;

  constructor(
    private readonly origin: LinkOrigin,
    mentions: Mention[],
  ) {
    const pathsOf = (some: Mention[]): string[] => [...new Set(some.map(({ path }) => path))];
    this.roots = origin.roots.map((root) => canonicalPath(root));
    this.documentFolder = canonicalPath(path.dirname(origin.file));
    this.paths = pathsOf(mentions).slice(0, MAX_PATHS);
    this.withLines = new Set(
      pathsOf(mentions.filter(({ lines }) => lines)).slice(0, MAX_COUNTED_FILES),
    );
  }

  async findAll(): Promise<Map<string, Finding>> {
    const findings = new Map<string, Finding>();
    for (const named of this.paths) {
      // Resolving links is synchronous, so the host gets a turn between paths.
      await nextTurn();
      findings.set(named, await this.find(named));
    }
    return findings;
  }

  private async find(named: string): Promise<Finding> {
    const places = this.placesFor(named);
    for (const place of places) {
      const file = canonicalPath(place);
      // A link that leads out of the workspace.
      if (!this.mayRead(file)) return UNKNOWN;
      const stats = await fs.promises.stat(file).catch(() => undefined);
      if (!stats) continue;
      if (!stats.isFile()) return UNKNOWN;
      const isFromRoot = this.roots.some((root) => path.resolve(root, named) === place);
      return this.found(named, file, isFromRoot || named.includes('/') || this.roots.length === 0);
    }
    if (places.length === 0 || named.startsWith('../')) return UNKNOWN;
    if (named.split('/').some((part) => UNSEARCHED_FOLDER.test(part))) return UNKNOWN;
    if (!path.isAbsolute(named)) return this.findDeeper(named, places);
    return this.mayRead(path.resolve(named)) ? { state: 'missing' } : UNKNOWN;
  }

  /** Where the path could lead. Nothing outside the allowed folders is so much as resolved. */
  private placesFor(named: string): string[] {
    const places = [
      ...this.roots.map((root) => path.resolve(root, named)),
      path.resolve(this.documentFolder, named),
      // With a slash, or the folder's own name, standing for the root.
      ...this.roots.map((root) => path.join(root, named)),
      ...this.roots.map((root) => path.resolve(root, '..', named)),
    ];
    return [...new Set(places)].filter((place) => this.mayRead(place));
  }

  /** The path may be a bare name, or be meant from one package of many. */
  private async findDeeper(named: string, places: string[]): Promise<Finding> {
    const { byName, isComplete } = await this.searchOnce();
    const namesakes = byName.get(nameKey(path.basename(named))) ?? [];
    if (namesakes.length > MAX_NAMESAKES) return UNKNOWN;
    const ending = nameKey(path.normalize(`/${named}`));
    const [match, another] = namesakes.filter((file) => nameKey(file).endsWith(ending));
    if (match) {
      const file = canonicalPath(match);
      return another || !isComplete || !this.mayRead(file)
        ? UNKNOWN
        : this.found(named, file, false);
    }
    if (isComplete && this.roots.length > 0) return { state: 'missing' };
    // Without a full search, only a folder that is where the plan says shows what was meant.
    const depth = named.split('/').length - 1;
    const isAnchored =
      depth >= (isComplete ? 1 : 2) && places.some((place) => fs.existsSync(path.dirname(place)));
    return isAnchored ? { state: 'missing' } : UNKNOWN;
  }

  private async found(named: string, file: string, isExact: boolean): Promise<Finding> {
    const href = [...this.roots, this.documentFolder, '']
      .map((folder) => displayPath(folder, file).replace(/[%#?]/g, encodeURIComponent))
      .find((candidate) => linkedFile(this.origin, candidate)?.file === file);
    if (href === undefined) return UNKNOWN;
    const isCounted = this.withLines.has(named) && !(await this.hasNamesake(named));
    return {
      state: 'found',
      href,
      isExact,
      lineCount: isCounted ? await countLines(file) : undefined,
    };
  }

  /** The lines of a bare `index.ts` may be those of another file of that name. */
  private async hasNamesake(named: string): Promise<boolean> {
    if (named.includes('/')) return false;
    const { byName } = await this.searchOnce();
    return (byName.get(nameKey(named))?.length ?? 0) > 1;
  }

  private searchOnce(): Promise<FileSearch> {
    this.search ??= searchFiles(
      this.roots,
      new Set(this.paths.map((named) => path.basename(named))),
    );
    return this.search;
  }

  private mayRead(file: string): boolean {
    return [...this.roots, this.documentFolder].some((folder) => isInside(folder, file));
  }
}
