import fs from 'node:fs';
import { SignoffError } from '../../core/errors';
import { tokensIn } from '../../core/text/tokens';
import { Searches } from '../../store/searches';
import type { Store } from '../../store/store';
import { canonicalPath, displayPath, isInside } from '../../workspace/paths';
import { Project, readShowable, type ProjectOptions } from './project';

export const USUAL_COUNT = 20;
/** A larger file is data or was generated, and would fill a model by itself. */
const MOST_TICKED_BYTES = 512 * 1024;

export interface TaskFile {
  path: string;
  reason: string;
  tokens: number;
  isTicked: boolean;
}

export interface TaskPlace {
  root: string;
  task: string;
}

/**
 * What the last search found and the person added, best first. The first `count` are ticked, but
 * for the person's own choices. `undefined` if no search has finished.
 */
export function taskFiles(
  { home }: Store,
  { root, task }: TaskPlace,
  count = USUAL_COUNT,
): TaskFile[] | undefined {
  const searches = new Searches(home);
  const [found, choices] = [searches.get(root, task)?.files, searches.choices(root, task)];
  if (!found) return undefined;
  const added = [...choices.keys()]
    .filter((path) => choices.get(path) && !found.some((file) => file.path === path))
    .map((path) => ({ path, reason: 'You chose it.' }));
  return [...added, ...found].flatMap(({ path, reason }, index) => {
    const bytes = readShowable(root, path)?.bytes;
    const isTicked =
      choices.get(path) ?? (index < added.length + count && (bytes ?? 0) <= MOST_TICKED_BYTES);
    return bytes === undefined ? [] : { path, reason, tokens: tokensIn(bytes), isTicked };
  });
}

/** The ticked files, but for found ones that have since been ignored or excluded. */
export async function tickedFiles(
  store: Store,
  place: TaskPlace,
  options: Omit<ProjectOptions, 'home'>,
): Promise<TaskFile[]> {
  const [{ home }, { root, task }] = [store, place];
  const searches = new Searches(home);
  const exclude = [...searches.exclusions(root, task), ...options.exclude];
  const searched = new Set((await Project.list(root, { ...options, exclude, home })).paths);
  const choices = searches.choices(root, task);
  return (taskFiles(store, place) ?? []).filter(
    ({ path, isTicked }) => isTicked && (searched.has(path) || choices.get(path)),
  );
}

/** `names` are absolute, or relative to `cwd` or to the root. A folder ticks out all that was found in it. */
export function tickFiles(
  store: Store,
  place: TaskPlace,
  names: string[],
  isTicked: boolean,
  cwd = place.root,
): void {
  const { root, task } = place;
  const pathsOf = (name: string): string[] => {
    const file = [cwd, root]
      .map((folder) => canonicalPath(name, folder))
      .find((each) => fs.existsSync(each));
    const path = file && isInside(root, file) ? displayPath(root, file) : '';
    if (path && readShowable(root, path)) return [path];
    const within = (taskFiles(store, place) ?? []).filter((found) =>
      found.path.startsWith(`${path}/`),
    );
    if (!isTicked && within.length > 0) return within.map((found) => found.path);
    throw new SignoffError(
      'bad-input',
      `${name} is not a text file in ${root}, or is generated or holds secrets. Choose another.`,
    );
  };
  const paths = names.flatMap(pathsOf);
  if (paths.length > 0)
    new Searches(store.home).choose(
      root,
      task,
      paths.map((path) => [path, isTicked]),
    );
}

export const tokensOf = (files: readonly { tokens: number }[]): number =>
  files.reduce((sum, { tokens }) => sum + tokens, 0);
