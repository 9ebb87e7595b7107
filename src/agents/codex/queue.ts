import os from 'node:os';
import type { Delivery } from '../../core/model';
import type { AgentSession } from '../../store/sessions';
import { programsAmong } from '../../workspace/processes';
import { commandLine, findProgram, isBatchFile, keepsArguments } from '../../workspace/programs';
import { codexHooks } from './hooks';

const PATIENCE_MS = 15_000;

/** Its prompt hook confirms the delivery, once the session takes the message from the queue. */
export async function queue(
  { session, pids }: AgentSession,
  packet: string,
): Promise<Omit<Delivery, 'route'> | undefined> {
  // Codex also queues for a session that has died, where nobody would read it.
  if (programsAmong(pids)?.some((name) => name.startsWith('codex')) === false) return undefined;
  const program = findProgram('codex');
  const args = ['queue', `--thread=${session}`, `--message=${packet}`];
  const command = program && commandLine(program, args);
  if (!command || isBatchFile(command.program) || !keepsArguments(command)) return undefined;
  const { execFile } = await import('node:child_process');
  const isQueued = await new Promise<boolean>((resolve) => {
    const options = { cwd: os.homedir(), timeout: PATIENCE_MS, windowsHide: true };
    execFile(command.program, command.args, options, (error) => resolve(!error)).stdin?.end();
  });
  return isQueued ? { outcome: 'submitted', detail: codexHooks.name } : undefined;
}
