import { spawn } from 'node:child_process';
import path from 'node:path';
import { recordOf } from '../agents/jsonl';

/** Runs `signoff hook` as another agent's settings would. Whatever goes wrong, the reply is empty. */
export function runHook<Reply extends object>(
  home: string,
  agent: string,
  payload: object,
  signal?: AbortSignal,
): Promise<Partial<Reply>> {
  return new Promise<object>((resolve) => {
    const child = spawn(path.join(home, 'bin', 'signoff'), ['hook', agent], {
      stdio: ['pipe', 'pipe', 'ignore'],
      signal,
    });
    let output = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output += text));
    child.on('error', () => resolve({})).on('close', () => resolve(recordOf(output)));
    child.stdin.on('error', () => undefined).end(JSON.stringify(payload));
  }).catch(() => ({}));
}
