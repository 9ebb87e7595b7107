import { execFile } from 'node:child_process';
import path from 'node:path';
import { SignoffError, systemCode } from '../core/errors';
import { commandLine, isBatchFile } from './programs';

const MOST_OUTPUT_BYTES = 256 * 1024 * 1024;
const TIMEOUT_S = 120;

export interface Ran {
  code: number;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd: string;
  input?: string;
  /** Added to this process's. */
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
}

/** Runs a program to its end, with no shell. An exit code other than 0 is for the caller to judge. */
export function runProgram(
  program: string,
  args: string[],
  { cwd, input = '', env, signal }: RunOptions,
): Promise<Ran> {
  const name = path.basename(program);
  const command = commandLine(program, args);
  if (isBatchFile(command.program)) {
    throw new SignoffError(
      'conflict',
      `${program} runs only through a shell, which Signoff does not use. Install it as a program.`,
    );
  }
  const options = {
    cwd,
    env: { ...process.env, ...env },
    signal,
    maxBuffer: MOST_OUTPUT_BYTES,
    timeout: TIMEOUT_S * 1000,
    windowsHide: true,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(command.program, command.args, options, (error, stdout, stderr) => {
      if (!error || typeof error.code === 'number')
        return resolve({ code: Number(error?.code ?? 0), stdout, stderr });
      const cause = systemCode(error)
        ? `could not run (${error.message})`
        : error.killed
          ? `gave no answer in ${TIMEOUT_S} seconds`
          : 'was stopped';
      reject(new SignoffError('unreadable', `${name} ${cause}. Try again.`));
    });
    // Its exit code says why it stopped reading.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
