import { setImmediate as yieldTurn } from 'node:timers/promises';
import { specifiersIn } from '../../core/discover/imports';
import { holdsSecret, isSkippedPath } from '../../core/discover/skipped';
import { ignoring } from '../../core/files/ignore';
import { displayPath, isInside } from '../../workspace/paths';
import { listProjectFiles, readSource } from '../../workspace/project-files';

/** The extension host is shared, and a cancel must get through. */
const MOST_BUSY_MS = 20;

export interface ProjectOptions {
  exclude: string[];
  mayRunGit: boolean;
  /** Signoff's store, which may lie within the folder. */
  home: string;
  signal: AbortSignal;
}

/** The text of a file that may be searched and shown to a model. */
export function readShowable(
  root: string,
  path: string,
): { text: string; bytes: number } | undefined {
  const source = isSkippedPath(path) ? undefined : readSource(root, path);
  return source && !holdsSecret(source.text) ? source : undefined;
}

/** The files of a folder that a search may look at. */
export class Project {
  paths: string[] = [];
  /** By file, for those that have been read. */
  private readonly specifiers = new Map<string, string[]>();
  private readonly visited = new Set<string>();
  private busySince = performance.now();

  private constructor(
    readonly root: string,
    private readonly signal: AbortSignal,
  ) {}

  static async list(
    root: string,
    { exclude, mayRunGit, home, signal }: ProjectOptions,
  ): Promise<Project> {
    const project = new Project(root, signal);
    const isExcluded = ignoring([
      ...exclude,
      ...(isInside(root, home) ? [`/${displayPath(root, home)}/`] : []),
    ]);
    for (const path of await listProjectFiles(root, { mayRunGit, pause: () => project.pause() })) {
      await project.pause();
      if (!isSkippedPath(path) && !isExcluded(path)) project.paths.push(path);
    }
    project.paths.sort();
    return project;
  }

  async scan(
    paths: string[],
    take?: (path: string, text: string, done: number) => void,
  ): Promise<void> {
    for (const [index, path] of paths.entries()) {
      await this.pause();
      this.visited.add(path);
      const text = readShowable(this.root, path)?.text;
      if (text === undefined) continue;
      this.specifiers.set(path, specifiersIn(text));
      take?.(path, text, index);
    }
  }

  /** What every file imports. */
  async imports(): Promise<ReadonlyMap<string, string[]>> {
    await this.scan(this.paths.filter((path) => !this.visited.has(path)));
    return this.specifiers;
  }

  private pause(): Promise<void> | undefined {
    this.signal.throwIfAborted();
    if (performance.now() - this.busySince < MOST_BUSY_MS) return undefined;
    return yieldTurn().then(() => void (this.busySince = performance.now()));
  }
}
