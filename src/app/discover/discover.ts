import { neighboursOf } from '../../core/discover/neighbours';
import {
  bestFirst,
  matchFile,
  rankFiles,
  type Found,
  type Matches,
} from '../../core/discover/rank';
import { termsOf } from '../../core/discover/terms';
import { describeError, SignoffError } from '../../core/errors';
import { ignoring } from '../../core/files/ignore';
import { countOf } from '../../core/text/words';
import { Searches, type Search } from '../../store/searches';
import type { Store } from '../../store/store';
import { Cancelled, type Model } from '../model/model';
import { Project } from './project';
import { Refiner } from './refine';

export const SEARCH_TIMEOUT_MS = 10 * 60_000;
const MOST_TASK_LENGTH = 20_000;
const MOST_CANDIDATES = 300;
/** How many a model judges: of the candidates, and of their neighbours. */
const MOST_JUDGED = { candidates: 80, neighbours: 30 };
const MOST_FOUND = 100;
/** After this, the files have likely moved on from a search that was cut short. */
const RESUME_WITHIN_MS = 24 * 60 * 60_000;

export interface SearchOptions {
  root: string;
  task: string;
  model?: Model;
  exclude?: string[];
  mayRunGit?: boolean;
  timeoutMs?: number;
  signal?: AbortSignal;
  onProgress?: (words: string) => void;
  onWarning?: (message: string) => void;
}

export function checkTask(task: string): void {
  if (!task.trim()) throw new SignoffError('usage', 'The task is empty. Say what is to be done.');
  if (task.length > MOST_TASK_LENGTH)
    throw new SignoffError(
      'limit',
      `The task has ${task.length} characters, and the limit is ${MOST_TASK_LENGTH}. Put the details in a file, and name that.`,
    );
}

/** Finds a task's files and stores them, going on from the last finished stage of a search that was cut short. */
export async function discover(store: Store, options: SearchOptions): Promise<void> {
  const { signal: given, timeoutMs = SEARCH_TIMEOUT_MS } = options;
  checkTask(options.task);
  const late = AbortSignal.timeout(Math.ceil(Math.min(timeoutMs, 2 ** 31 - 1)));
  const signal = given ? AbortSignal.any([given, late]) : late;
  try {
    await runStages(store, options, signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    if (given?.aborted) throw new Cancelled();
    throw new SignoffError(
      'limit',
      `The search took more than ${countOf(timeoutMs / 1000, 'second')}. Run it again to go on from its last finished stage.`,
    );
  }
}

async function runStages(
  { home }: Store,
  options: SearchOptions,
  signal: AbortSignal,
): Promise<void> {
  const { root, task, model, mayRunGit = true, onProgress, onWarning } = options;
  const searches = new Searches(home);
  const exclude = [...searches.exclusions(root, task), ...(options.exclude ?? [])];
  const [known, way] = [searches.get(root, task), JSON.stringify([model?.id, exclude])];
  const resumes =
    known?.way === way && !known.isFinished && Date.now() - known.at < RESUME_WITHIN_MS;
  const search: Search = resumes ? known : { root, task, way, at: Date.now(), files: known?.files };
  searches.put(search);

  const stage = (number: number, words: string): void => onProgress?.(`${number}/4 ${words}`);
  const project = await Project.list(root, { exclude, mayRunGit, home, signal });
  let refiner = model && new Refiner(model, project, task, signal);
  const refined = async <Result>(
    ask: (by: Refiner) => Promise<Result>,
  ): Promise<Result | undefined> => {
    try {
      return refiner && project.paths.length > 0 ? await ask(refiner) : undefined;
    } catch (error) {
      signal.throwIfAborted();
      refiner = undefined;
      onWarning?.(`${describeError(error)} The search went on without it.`);
      return undefined;
    }
  };

  if (!search.roots) {
    stage(1, 'Choosing folders');
    search.roots = (await refined((by) => by.roots())) ?? [];
    searches.put(search);
  }

  if (!search.candidates) {
    stage(2, 'Searching paths and contents');
    const { roots } = search;
    const isInRoots = (path: string): boolean =>
      roots.length === 0 || !path.includes('/') || roots.some((folder) => path.startsWith(folder));
    const paths = project.paths.filter(isInRoots);
    const patterns = await refined((by) => by.patterns(paths));
    const terms = termsOf(task, patterns?.words);
    const matches: Matches[] = [];
    await project.scan(paths, (path, text, done) => {
      matches.push(matchFile(path, text, terms));
      if (done % 5000 === 4999) stage(2, `Searched ${done + 1} of ${paths.length} files`);
    });
    search.literals = patterns?.words;
    search.candidates = rankFiles(matches, terms, patterns && ignoring(patterns.paths)).slice(
      0,
      MOST_CANDIDATES,
    );
    searches.put(search);
  }

  const { candidates } = search;
  const judge = (number: number, files: Found[]): Promise<Found[] | undefined> =>
    refined((by) =>
      by.judge(files, termsOf(task, search.literals), (done, all) =>
        stage(number, `${model?.name} is judging part ${done + 1} of ${all}`),
      ),
    );
  if (!search.judged) {
    stage(3, 'Judging relevance');
    const judged = await judge(3, candidates.slice(0, MOST_JUDGED.candidates));
    if (judged?.length === 0 && candidates.length > 0)
      onWarning?.(`${model?.name} took none of the files to matter. These are the search's own.`);
    search.judged = bestFirst(judged?.length ? judged : candidates);
    searches.put(search);
  }

  stage(4, 'Following imports and related files');
  const found = new Map(search.judged.map((file) => [file.path, { ...file }]));
  const neighbours = bestFirst(neighboursOf(search.judged, await project.imports()));
  const others = neighbours.filter(({ path }) => !found.has(path));
  const taken = await judge(4, others.slice(0, MOST_JUDGED.neighbours));
  // Above none of the files that they were reached from.
  const least = search.judged.at(-1)?.score ?? 0;
  for (const file of taken ?? neighbours) {
    const own = found.get(file.path);
    if (!own) found.set(file.path, taken ? { ...file, score: (least * file.score) / 4 } : file);
    else if (!taken) own.score += file.score;
  }
  searches.put({
    ...search,
    isFinished: true,
    files: bestFirst([...found.values()]).slice(0, MOST_FOUND),
  });
}
