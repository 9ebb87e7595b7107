import { SignoffError, systemCode } from '../core/errors';
import { oneLine } from '../core/text/words';
import { findProgram } from './programs';

const MOST_OUTPUT_BYTES = 512 * 1024 * 1024;
/** A command that runs inside a git hook inherits these, which would point git at another repository. */
const REDIRECTING = /^GIT_(DIR|WORK_TREE|INDEX_FILE|OBJECT_DIRECTORY|COMMON_DIR|PREFIX|NAMESPACE)$/;

export class GitFailure extends SignoffError {
  constructor(root: string, stderr: string) {
    const cause = oneLine(stderr.replace(/^(fatal|error): /gm, '').trim()) || 'It gave no reason.';
    super('unreadable', `git failed in ${root}: ${cause}`);
  }
}

export function hasGit(): boolean {
  return findProgram('git') !== undefined;
}

export function requireGit(): string {
  const program = findProgram('git');
  if (program !== undefined) return program;
  throw new SignoffError(
    'not-found',
    'git is not installed, or not on the PATH. Install it, or run "Signoff: Start tracking" before the agent works.',
  );
}

/**
 * Runs a git command that only reads. Without optional locks even `status` leaves the index as it
 * is. `git diff` would refresh it all the same, so only `status` and plumbing are used.
 */
export async function git(root: string, args: string[], input = ''): Promise<Buffer> {
  const program = requireGit();
  const inherited = Object.entries(process.env).filter(([name]) => !REDIRECTING.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    GIT_OPTIONAL_LOCKS: '0',
    GIT_TERMINAL_PROMPT: '0',
  };
  const options = {
    cwd: root,
    env,
    encoding: 'buffer',
    maxBuffer: MOST_OUTPUT_BYTES,
    windowsHide: true,
  } as const;
  // Loaded only here: it would be a good part of a hook's start-up time.
  const { execFile } = process.getBuiltinModule('node:child_process');
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else reject(new GitFailure(root, systemCode(error) ? error.message : stderr.toString()));
    });
    // Its exit status says why it stopped reading.
    child.stdin?.on('error', () => undefined).end(input);
  });
}

/** What a command prints, or `undefined` if it fails. */
export async function lookUp(
  root: string,
  args: string[],
  input?: string,
): Promise<string | undefined> {
  try {
    return (await git(root, args, input)).toString().trim() || undefined;
  } catch (error) {
    if (error instanceof GitFailure) return undefined;
    throw error;
  }
}

function commitOf(root: string, ref: string): Promise<string | undefined> {
  return lookUp(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
}

async function mainBranch(root: string): Promise<string> {
  const remote = await lookUp(root, [
    'symbolic-ref',
    '--quiet',
    '--short',
    'refs/remotes/origin/HEAD',
  ]);
  const usual = ['main', 'master', 'trunk', 'develop'].flatMap((name) => [`origin/${name}`, name]);
  for (const name of remote ? [remote, ...usual] : usual)
    if (await commitOf(root, name)) return name;
  throw new SignoffError(
    'not-found',
    `${root} has no main branch to compare with. Name a base, as in \`--base develop\`.`,
  );
}

/** The commit at which HEAD left `base`, which by default is the main branch. */
export async function forkPoint(
  root: string,
  base?: string,
): Promise<{ base: string; commit: string }> {
  const name = base ?? (await mainBranch(root));
  const tip = await commitOf(root, name);
  if (tip === undefined) {
    throw new SignoffError(
      'not-found',
      `${root} has no branch, tag or commit "${oneLine(name)}". Check the name, or fetch it first.`,
    );
  }
  const commit = await lookUp(root, ['merge-base', tip, 'HEAD']);
  if (commit !== undefined) return { base: name, commit };
  throw new SignoffError(
    'not-found',
    `"${name}" and HEAD have no commit in common in ${root}. Name another base, or fetch more history.`,
  );
}

/** The size of each object, or `undefined` for one that the repository no longer has. */
export async function objectSizes(root: string, ids: string[]): Promise<(number | undefined)[]> {
  const output = await git(
    root,
    ['cat-file', '--batch-check=%(objectsize)', '--buffer'],
    `${ids.join('\n')}\n`,
  );
  return output
    .toString()
    .split('\n', ids.length)
    .map((line) => (/^\d+$/.test(line) ? Number(line) : undefined));
}

/** All of the objects must exist. */
export async function readObjects(root: string, ids: string[]): Promise<Buffer[]> {
  const output = await git(
    root,
    ['cat-file', '--batch=%(objectsize)', '--buffer'],
    `${ids.join('\n')}\n`,
  );
  let at = 0;
  return ids.map(() => {
    const start = output.indexOf('\n', at) + 1;
    const end = start + Number(output.toString('latin1', at, start));
    at = end + 1;
    return output.subarray(start, end);
  });
}

/** An object as a checkout would write it at `path`: with that path's line ends and filters. */
export function readAsCheckedOut(root: string, id: string, path: string): Promise<Buffer> {
  return git(root, ['cat-file', '--filters', `--path=${path}`, id]);
}
