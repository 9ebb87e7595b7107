import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Agent } from '../../agents/agent';
import { AGENTS } from '../../agents/agents';
import { HEADLESS_VARIABLE, type Headless } from '../../agents/headless';
import { SignoffError } from '../../core/errors';
import type { SessionKey } from '../../core/model';
import { oneLine, truncated } from '../../core/text/words';
import { totalUsage, type Usage } from '../../core/usage';
import { signoffHome } from '../../store/home';
import { Sessions } from '../../store/sessions';
import { commandLine, findProgram, isBatchFile } from '../../workspace/programs';
import type { Model, Question, Reply } from './model';

/** About 60,000 tokens, which leaves any of these agents room for its own prompt and for reading. */
const MOST_INPUT = 200_000;
const MOST_STDERR = 4000;

type Sent = Question & { signal: AbortSignal; onStart?: (pid: number) => void };

/** The agents on the PATH that can answer a question, in the order of the list of agents. */
export function agentModels(env = process.env): Model[] {
  return AGENTS.flatMap((agent) => {
    const { headless } = agent;
    const program = headless && findProgram(headless.program, env);
    if (!headless || !program) return [];
    const once = (question: Sent): Promise<Reply> =>
      runHeadless({ agent, headless, program, env }, question);
    const send = async (question: Sent): Promise<Reply> => {
      try {
        if (question.session !== undefined) return await once(question);
      } catch (error) {
        // The agent may have forgotten the session. One that may edit could have begun to, and is not run twice.
        if (question.signal.aborted || (question.mayEdit && !(error instanceof NeverBegan)))
          throw error;
      }
      return once({ ...question, session: undefined, prompt: withHistory(question) });
    };
    return [
      {
        id: agent.id,
        name: agent.name,
        mostInput: headless.mostPrompt ?? MOST_INPUT,
        hasTools: true,
        send,
      },
    ];
  });
}

/** It ended with no word from the model. */
class NeverBegan extends SignoffError {}

function withHistory({ history = [], prompt }: Question): string {
  return [
    ...history.map(({ role, text }) => (role === 'user' ? text : `You answered:\n${text}`)),
    prompt,
  ].join('\n\n');
}

function markOwn(key: SessionKey): void {
  try {
    new Sessions(signoffHome()).markOwn(key);
  } catch {
    // Unmarked, it is only listed where it need not be.
  }
}

export interface Runner {
  agent: Agent;
  headless: Headless;
  program: string;
  env: NodeJS.ProcessEnv;
}

/** One run, which never falls back to a new session. */
export async function runHeadless(
  { agent, headless, program, env }: Runner,
  { prompt, session, usedBefore, mayEdit = false, cwd, onText, onLog, onStart, signal }: Sent,
): Promise<Reply> {
  // Some agents take it as an argument of its own, and would read this one as an option.
  if (session?.startsWith('-'))
    throw new NeverBegan('bad-input', `"${session}" is no session's id. Start a new session.`);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'signoff-'));
  try {
    const {
      args,
      stdin = '',
      env: own,
    } = headless.invocation({ prompt, session, mayEdit, scratch });
    const command = commandLine(program, args, env);
    if (isBatchFile(command.program))
      throw new SignoffError(
        'conflict',
        `${program} runs only through a shell, which Signoff does not use. Install ${agent.name} as a program.`,
      );
    // In a group of its own, as some agents are a script that starts the real program.
    const child = spawn(command.program, command.args, {
      cwd,
      env: { ...env, PWD: cwd, ...own, [HEADLESS_VARIABLE]: '1' },
      detached: process.platform !== 'win32',
      windowsHide: true,
    });
    const kill = (): void => {
      try {
        if (child.pid !== undefined)
          process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
      } catch {
        // It has already ended.
      }
    };
    signal.addEventListener('abort', kill);
    process.once('exit', kill);
    if (child.pid !== undefined) onStart?.(child.pid);
    child.stdin.on('error', () => undefined).end(stdin);

    const seen = {
      session,
      text: undefined as string | undefined,
      error: undefined as string | undefined,
      begun: '',
      stderr: '',
      usage: {} as Usage,
    };
    const read = headless.reader();
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      seen.stderr = (seen.stderr + text).slice(-MOST_STDERR);
      onLog?.(text.trimEnd());
    });
    createInterface({ input: child.stdout }).on('line', (line) => {
      const news = read(line) ?? {};
      if (!('delta' in news)) onLog?.(line);
      seen.usage = totalUsage([seen.usage, news.usage]);
      // At once, so that it is never listed among the person's sessions.
      if (news.session !== undefined && news.session !== seen.session)
        markOwn({ agent: agent.id, session: news.session });
      seen.session = news.session ?? seen.session;
      seen.error = news.error ?? (news.text === undefined ? seen.error : undefined);
      seen.text = news.text ?? seen.text;
      seen.begun = news.text === undefined ? seen.begun + (news.delta ?? '') : '';
      if (news.text ?? news.delta) onText?.(news.text ?? seen.begun);
    });
    const code = await new Promise<number | null>((resolve, reject) =>
      // What it started may outlive it, and would keep its output open.
      child.once('error', reject).once('exit', kill).once('close', resolve),
    ).finally(() => {
      signal.removeEventListener('abort', kill);
      process.off('exit', kill);
    });
    for (const name of session === undefined ? [] : (headless.runningTotals ?? []))
      seen.usage[name] &&= Math.max(0, seen.usage[name] - (usedBefore?.[name] ?? 0));
    if (code === 0 && seen.error === undefined)
      return { text: seen.text ?? seen.begun, session: seen.session, usage: seen.usage };
    const cause = seen.error ?? seen.stderr.trim().split('\n').at(-1);
    const Failure = seen.text === undefined && !seen.begun ? NeverBegan : SignoffError;
    throw new Failure(
      'bad-input',
      `${agent.name} failed: ${truncated(oneLine(code === null ? 'it was killed' : cause || `it exited with ${code}`), 400).replace(/\.$/, '')}. Run \`${headless.program}\` once to check that it is signed in.`,
    );
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
