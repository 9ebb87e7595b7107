import { spawn } from 'node:child_process';
import { recordOf } from '../agents/jsonl';
import { launcherCommand } from '../workspace/launcher-command';

/** Runs `signoff hook` as another agent's settings would. Whatever goes wrong, the reply is empty. */
export function runHook<Reply extends object>(
  home: string,
  agent: string,
  payload: object,
  signal?: AbortSignal,
): Promise<Partial<Reply>> {
  return new Promise<object>((resolve) => {
    const { program, args, env } = launcherCommand(home, ['hook', agent]);
    const child = spawn(program, args, {
      env,
      windowsHide: true,
      stdio: ['pipe', 'pipe', 'ignore'],
      signal,
    });
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.on('error', () => resolve({})).on('close', () => resolve(recordOf(output)));
    child.stdin.on('error', () => undefined).end(JSON.stringify(payload));
  }).catch(() => ({}));
}
