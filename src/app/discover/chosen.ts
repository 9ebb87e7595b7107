import { SignoffError } from '../../core/errors';
import { tokensIn } from '../../core/text/tokens';
import { Searches } from '../../store/searches';
import type { Store } from '../../store/store';
import { canonicalPath, displayPath, isInside } from '../../workspace/paths';
import { readShowable } from './project';

export const USUAL_COUNT = 20;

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
    const isTicked = choices.get(path) ?? index < added.length + count;
    return bytes === undefined ? [] : { path, reason, tokens: tokensIn(bytes), isTicked };
  });
}

/** `names` are absolute, or relative to `cwd`. */
export function tickFiles(
  { home }: Store,
  { root, task }: TaskPlace,
  names: string[],
  isTicked: boolean,
  cwd = root,
): void {
  const choices = names.map((name): [string, boolean] => {
    const file = canonicalPath(name, cwd);
    const path = displayPath(root, file);
    if (isInside(root, file) && (!isTicked || readShowable(root, path))) return [path, isTicked];
    throw new SignoffError(
      'bad-input',
      `${name} is not a text file in ${root}, or is generated or holds secrets. Choose another.`,
    );
  });
  if (choices.length > 0) new Searches(home).choose(root, task, choices);
}

export const tokensOf = (files: readonly { tokens: number }[]): number =>
  files.reduce((sum, { tokens }) => sum + tokens, 0);
