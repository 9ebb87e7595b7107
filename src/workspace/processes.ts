import fs from 'node:fs';
import path from 'node:path';
import { systemCode } from '../core/errors';

export interface ProcessInfo {
  pid: number;
  parent: number;
  group: number;
  /** The process group that its terminal's input goes to. */
  foregroundGroup: number;
}

export interface Program {
  pid: number;
  /** The command and its arguments. */
  words: string[];
}

/** One process for all time, which its id alone is not. */
export interface ProcessMark {
  pid: number;
  started: string;
}

const SHELL =
  /^((ba|da|z|k|mk|c|tc|a|fi|xon|elvi|pw)?sh|nu|powershell|(git-)?cmd|git-bash|busybox|login)$/;
const STARTED_FIELD = 19;
const MAX_ANCESTORS = 32;
const MAX_WORDS_IN_PATH = 8;
const hasProc = process.platform === 'linux';

/** This process's parent, its parent and so on. On Windows only the first is known. */
export function ancestorPids(): number[] {
  const table = hasProc ? undefined : psTable();
  const pids: number[] = [];
  for (let pid = process.ppid; pid > 1 && pids.length < MAX_ANCESTORS;) {
    pids.push(pid);
    pid = (table ? table.find((row) => row.pid === pid) : readStat(pid))?.parent ?? 0;
  }
  return pids;
}

/** `parent` is what `process.ppid` was. Windows gives an orphan no other. */
export function isParentGone(parent: number, platform: string = process.platform): boolean {
  if (platform !== 'win32') return process.ppid !== parent;
  try {
    return !process.kill(parent, 0);
  } catch (error) {
    return systemCode(error) === 'ESRCH';
  }
}

/** What would receive text typed into the terminal of `shellPid`, or `undefined` if that cannot be told. */
export function foregroundPrograms(shellPid: number): Program[] | undefined {
  if (!hasProc) {
    const table = psTable();
    const group = table.find(({ pid }) => pid === shellPid)?.foregroundGroup;
    if (group === undefined) return undefined;
    return table
      .filter((row) => row.group === group)
      .map(({ pid, words }) => ({ pid, words: withWholePaths(words) }));
  }
  const group = readStat(shellPid)?.foregroundGroup;
  if (group === undefined) return undefined;
  return fs
    .readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && readStat(pid)?.group === group)
    .map((pid) => ({ pid, words: commandOf(pid) }));
}

/** The names of those of `pids` that still run, or `undefined` if that cannot be told. */
export function programsAmong(pids: readonly number[]): string[] | undefined {
  if (process.platform === 'win32') return undefined;
  const commands = hasProc
    ? pids.map((pid) => readProc(pid, 'cmdline')?.split('\0')[0])
    : psTable().map(({ pid, words }) => pids.includes(pid) && withWholePaths(words)[0]);
  return commands.flatMap((command) => (command ? programName(command) : []));
}

/** Empty if the process is gone, or if that cannot be told. */
export function commandOf(pid: number): string[] {
  const words = hasProc
    ? readProc(pid, 'cmdline')?.split('\0')
    : withWholePaths(ps(['-p', String(pid), '-o', 'args=']).split(/\s+/));
  return words?.filter(Boolean) ?? [];
}

/** `undefined` if the process is gone, or if that cannot be told, as on Windows. */
export function markOf(pid: number): ProcessMark | undefined {
  const fields = hasProc
    ? statFields(pid)
    : ps(['-p', String(pid), '-o', 'state=,lstart='])
        .trim()
        .split(/\s+/);
  const started = hasProc ? fields?.[STARTED_FIELD] : fields?.slice(1).join(' ');
  const isZombie = fields?.[0]?.startsWith('Z');
  return started && !isZombie ? { pid, started } : undefined;
}

export function stillRuns({ pid, started }: ProcessMark): boolean {
  return markOf(pid)?.started === started;
}

/** Whether a process is known to be older than the one whose mark has `started`. */
export function startedBefore(pid: number, started: string): boolean {
  const timeOf = (mark = ''): number => (/^\d+$/.test(mark) ? Number(mark) : Date.parse(mark));
  return timeOf(markOf(pid)?.started) < timeOf(started);
}

export function isShell([command = '']: string[]): boolean {
  return SHELL.test(programName(command));
}

/** `/usr/bin/node` and `C:\bin\Claude.exe` are "node" and "claude"; a login shell's `-bash` is "bash". */
export function programName(word: string): string {
  return path.win32
    .basename(word.replace(/^["']|["']$/g, ''))
    .replace(/^-|\.(exe|cmd|bat|ps1|[cm]?js)$/gi, '')
    .toLowerCase();
}

/** Parses `ps -o pid=,ppid=,pgid=,tpgid=,args=`. */
export function parsePs(output: string): (ProcessInfo & Program)[] {
  return output.split('\n').flatMap((line) => {
    const fields = line.trim().split(/\s+/);
    const [pid = 0, parent = 0, group = 0, foregroundGroup = 0] = fields.slice(0, 4).map(Number);
    return pid > 0 ? [{ pid, parent, group, foregroundGroup, words: fields.slice(4) }] : [];
  });
}

/** `ps` does not show where an argument ends, so a path with spaces is told by its being a file. */
export function withWholePaths(words: string[]): string[] {
  const whole: string[] = [];
  for (let at = 0; at < words.length;) {
    const ahead = words[at]?.startsWith('/') ? words.slice(at, at + MAX_WORDS_IN_PATH) : [];
    const last = ahead.findIndex((_, index) => isFile(ahead.slice(0, index + 1).join(' ')));
    const count = Math.max(last + 1, 1);
    whole.push(words.slice(at, at + count).join(' '));
    at += count;
  }
  return whole;
}

function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

function psTable(): (ProcessInfo & Program)[] {
  return parsePs(ps(['-A', '-o', 'pid=,ppid=,pgid=,tpgid=,args=']));
}

function ps(args: string[]): string {
  if (process.platform === 'win32') return '';
  // Loaded only here: it would be a good part of a hook's start-up time.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { output } = spawnSync('/bin/ps', ['-ww', ...args], {
    // A hook and a window must spell a time alike.
    env: { ...process.env, LC_ALL: undefined, LC_TIME: 'C', TZ: 'UTC' },
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  return (output as (string | null)[] | null)?.[1] ?? '';
}

function statFields(pid: number): string[] | undefined {
  const stat = readProc(pid, 'stat');
  // The name before these fields may hold any character, brackets too.
  return stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
}

function readStat(pid: number): ProcessInfo | undefined {
  const fields = statFields(pid)?.map(Number);
  if (!fields) return undefined;
  const [, parent = 0, group = 0, , , foregroundGroup = 0] = fields;
  return { pid, parent, group, foregroundGroup };
}

function readProc(pid: number, name: string): string | undefined {
  try {
    return fs.readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return undefined;
  }
}
