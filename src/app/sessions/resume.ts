import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import type { Outcome } from '../../core/sessions/protocol';
import { markOf } from '../../workspace/processes';
import { commandLine, findProgram, keepsArguments } from '../../workspace/programs';
import type { Runner } from '../model/agent-model';
import { hasTerminalVariable } from '../terminals';
import { startBackgroundTurn, stopBackgroundTurn } from './background';
import { activityNow, comesTrue, type Target } from './running';
import { sendPrompt } from './send';
import type { AgentTerminals } from './terminals';

const START_MS = 60_000;

/** In a terminal where there are any, and else for one turn with no terminal. */
export async function resumeSession(
  target: Target,
  turn: { prompt: string; mayEdit: boolean },
): Promise<Outcome> {
  const { store, conversation, terminals } = target;
  const runner = runnerFor(target);
  // The process of an earlier turn has ended, but its output may not have closed yet.
  await stopBackgroundTurn(conversation);
  if (terminals) return resumeInTerminal(terminals, target, runner.program, turn.prompt);
  if (!turn.prompt) throw new SignoffError('bad-input', 'Write a prompt to resume it with.');
  startBackgroundTurn(store.sessions, conversation, runner, turn);
  return { isDone: true, message: `${conversation.agent.name} runs this turn in the background.` };
}

function runnerFor(target: Target): Runner {
  const { agent, cwd } = target.conversation;
  const { headless } = agent;
  const program = headless && findProgram(headless.program);
  const refusal = (message: string): SignoffError => new SignoffError('conflict', message);
  if (!target.mayRunPrograms)
    throw refusal('Signoff starts no agent in an untrusted workspace. Trust it and try again.');
  if (activityNow(target).state !== 'ended')
    throw refusal('This session is running. Send it the prompt instead.');
  if (!headless || !program)
    throw refusal(`${agent.name} is not on Signoff's PATH. Install it, and try again.`);
  if (!path.isAbsolute(cwd) || !fs.existsSync(cwd))
    throw refusal(`The session's folder ${cwd} is gone. Restore it, and try again.`);
  return { agent, headless, program, env: process.env };
}

async function resumeInTerminal(
  terminals: AgentTerminals,
  target: Target,
  program: string,
  prompt: string,
): Promise<Outcome> {
  const { id, agent, format, cwd } = target.conversation;
  const { args, env, lacksPrompt } = format.resume(id.session, prompt || undefined);
  const command = commandLine(program, args);
  if (!keepsArguments(command) || args.some(hasTerminalVariable))
    throw new SignoffError(
      'limit',
      `${agent.name} cannot be started with this prompt. Resume it with none, and then send it.`,
    );
  const isOneOff = prompt !== '' && !lacksPrompt;
  const pid = await terminals.open({ name: agent.name, ...command, cwd, env, isOneOff });
  const runner = pid === undefined ? undefined : markOf(pid);
  // Some agents run no hook before a prompt, and until then it could be resumed a second time.
  if (runner && activityNow(target).state === 'ended') {
    const { sessions } = target.store;
    const { transcript } = sessions.get(id) ?? {};
    const pids = [runner.pid];
    sessions.put({ ...id, cwd, transcript, idle: false, isReopened: true, pids, runner });
  }
  if (prompt && lacksPrompt) {
    await comesTrue(() => target.store.sessions.get(id)?.isReopened !== true, START_MS);
    return sendPrompt(target, prompt);
  }
  return { isDone: true, message: 'Resumed in a terminal of VS Code.' };
}
