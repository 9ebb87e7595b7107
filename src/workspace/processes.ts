import fs from 'node:fs';
import path from 'node:path';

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

const MAX_ANCESTORS = 32;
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

/** What would receive text typed into the terminal of `shellPid`, or `undefined` if that cannot be told. */
export function foregroundPrograms(shellPid: number): Program[] | undefined {
  if (!hasProc) {
    const table = psTable();
    const group = table.find(({ pid }) => pid === shellPid)?.foregroundGroup;
    return group === undefined ? undefined : table.filter((row) => row.group === group);
  }
  const group = readStat(shellPid)?.foregroundGroup;
  if (group === undefined) return undefined;
  return fs
    .readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid > 0 && readStat(pid)?.group === group)
    .map((pid) => ({ pid, words: (readProc(pid, 'cmdline') ?? '').split('\0').filter(Boolean) }));
}

/** The names of those of `pids` that still run, or `undefined` if that cannot be told. */
export function programsAmong(pids: readonly number[]): string[] | undefined {
  if (process.platform === 'win32') return undefined;
  const commands = hasProc
    ? pids.map((pid) => readProc(pid, 'cmdline')?.split('\0')[0])
    : psTable().map(({ pid, words }) => pids.includes(pid) && words[0]);
  return commands.flatMap((command) => (command ? programName(command) : []));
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

function psTable(): (ProcessInfo & Program)[] {
  if (process.platform === 'win32') return [];
  // Loaded only here: it would be a good part of a hook's start-up time.
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const columns = 'pid=,ppid=,pgid=,tpgid=,args=';
  const { output } = spawnSync('/bin/ps', ['-A', '-o', columns], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  return parsePs((output as (string | null)[] | null)?.[1] ?? '');
}

function readStat(pid: number): ProcessInfo | undefined {
  const stat = readProc(pid, 'stat');
  if (stat === undefined) return undefined;
  // The name before these fields may hold any character, brackets too.
  const fields = stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .map(Number);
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
