import { SignoffError, systemCode } from '../core/errors';
import { oneLine } from '../core/text/words';
import { nameFromBytes, onDisk } from './names';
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
export async function git(
  root: string,
  args: string[],
  input: string | Buffer = '',
): Promise<Buffer> {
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

/** The parts of what a command prints with `-z`. */
export function records(output: Buffer): string[] {
  return nameFromBytes(output).split('\0');
}

/** Paths as a command reads them with `-z`. */
export function zeroEnded(paths: string[]): string | Buffer {
  return onDisk(`${paths.join('\0')}\0`);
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

export function commitOf(root: string, ref: string): Promise<string | undefined> {
  return lookUp(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
}

/** The commits before `commit`, the nearest first. */
export async function ancestorsOf(root: string, commit: string, count: number): Promise<string[]> {
  const args = ['rev-list', '--first-parent', '--skip=1', `--max-count=${count}`, commit, '--'];
  return (await lookUp(root, args))?.split('\n') ?? [];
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
