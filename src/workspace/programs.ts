import fs from 'node:fs';
import path from 'node:path';

/** What is given to the operating system, with no shell. */
export interface CommandLine {
  program: string;
  args: string[];
}

const WINDOWS_PROGRAM = /\.(com|exe|bat|cmd)$/i;
const BATCH_FILE = /\.(bat|cmd)$/i;
/** The last line of npm's batch file: the interpreter with its options, if any, and the file. */
const SHIM_CALL = /(?:"%_prog%"((?: +-\S+)*) +|^)"%dp0%\\([^"%]+)" +%\*\s*$/m;

/** Linux takes no argument over 128 KB. Windows limits the whole line, and cmd.exe more so. */
const MOST_ARGUMENT_BYTES = 120_000;
const MOST_WINDOWS_LINE = 32_000;
const MOST_BATCH_LINE = 8000;

/** The file that a program's name or absolute path stands for. The current folder is never searched. */
export function findProgram(name: string, env = process.env): string | undefined {
  return placesOfProgram(name, env, process.platform).find(isExecutable);
}

export function placesOfProgram(name: string, env: NodeJS.ProcessEnv, platform: string): string[] {
  if (platform !== 'win32') return placesOn(env.PATH?.split(':') ?? [], name, path.posix);
  // Only `process.env` itself ignores case there, and a copy of it has `Path`.
  const list = (variable: string): string[] =>
    Object.entries(env)
      .find(([key]) => key.toUpperCase() === variable)?.[1]
      ?.replaceAll('"', '')
      .split(';') ?? [];
  const known = list('PATHEXT').filter((ending) => WINDOWS_PROGRAM.test(ending));
  const usual = known.length > 0 ? known : ['.com', '.exe', '.bat', '.cmd'];
  const endings = WINDOWS_PROGRAM.test(name) ? [''] : usual;
  return placesOn(list('PATH'), name, path.win32).flatMap((place) =>
    endings.map((ending) => place + ending.toLowerCase()),
  );
}

function placesOn(folders: string[], name: string, paths: typeof path): string[] {
  if (paths.isAbsolute(name)) return [name];
  return folders.filter((folder) => paths.isAbsolute(folder)).map((at) => paths.join(at, name));
}

export function isBatchFile(program: string): boolean {
  return BATCH_FILE.test(program);
}

/**
 * On Windows npm installs a command as a batch file, which only a shell can run. This goes straight
 * to what it would start. Any other program, batch files included, stays as it is.
 */
export function commandLine(program: string, args: string[], env = process.env): CommandLine {
  const shim = isBatchFile(program) ? shimTarget(readOrEmpty(program)) : undefined;
  if (!shim) return { program, args };
  const folder = path.dirname(program);
  const target = path.join(folder, ...shim.file.split('\\'));
  if (!shim.nodeOptions) return { program: target, args };
  const node = findProgram(path.join(folder, 'node'), env) ?? findProgram('node', env);
  if (node === undefined || isBatchFile(node)) return { program, args };
  return { program: node, args: [...shim.nodeOptions, target, ...args] };
}

/** `file` is from the shim's folder. It has `nodeOptions` if it is a script for Node. */
function shimTarget(text: string): { file: string; nodeOptions?: string[] } | undefined {
  // Any other batch file, or one that sets variables, may do more than start its program.
  if (!text.includes('CALL :find_dp0') || /^@SET /m.test(text)) return undefined;
  const [, options, file] = SHIM_CALL.exec(text) ?? [];
  if (file === undefined) return undefined;
  if (options === undefined) return /\.exe$/i.test(file) ? { file } : undefined;
  const nodeOptions = options.split(' ').filter(Boolean);
  return text.includes('SET "_prog=node"') ? { file, nodeOptions } : undefined;
}

/** Whether the program would get each argument whole. cmd.exe finds commands in a batch file's. */
export function keepsArguments(
  { program, args }: CommandLine,
  platform: string = process.platform,
): boolean {
  if (args.some((word) => word.includes('\0'))) return false;
  // As quoted, at the most.
  const { length } = [program, ...args]
    .map((word) => `"${word.replace(/["\\]/g, '..')}" `)
    .join('');
  if (isBatchFile(program))
    return length <= MOST_BATCH_LINE && !args.some((word) => /["%!^&|<>\r\n]/.test(word));
  return platform === 'win32'
    ? length <= MOST_WINDOWS_LINE
    : args.every((word) => Buffer.byteLength(word) <= MOST_ARGUMENT_BYTES);
}

function readOrEmpty(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
