import { version } from '../../../package.json';
import type { Agent } from '../../agents/agent';
import { agentNamed, AGENTS } from '../../agents/agents';
import {
  connectAgent,
  disconnectAgent,
  isConnected,
  isPresent,
  setupContext,
} from '../../app/connect';
import { diagnose, formatChecks } from '../../app/setup';
import { describeError, SignoffError } from '../../core/errors';
import { isHomeFolder } from '../../workspace/paths';
import {
  EXIT,
  JSON_OPTION,
  printJson,
  printText,
  type Command,
  type ExitCode,
  type Invocation,
} from '../command';

const forAnAgent = {
  usage: '<agent>',
  arity: [1, 1] satisfies [number, number],
  details: `Agents: ${AGENTS.map(({ id }) => id).join(', ')}.`,
  options: {},
};

const forAgents = {
  ...forAnAgent,
  details: `${forAnAgent.details}\n\`all\` is each one that is found on this machine.`,
  options: { project: { help: "Use this folder's settings instead of the user's." } },
};

function projectOf({ flag }: Invocation): string | undefined {
  return flag('project') && !isHomeFolder('.') ? process.cwd() : undefined;
}

/** One agent's broken settings do not keep the others from their turn. */
function forEach(agents: readonly Agent[], act: (agent: Agent) => string[]): ExitCode {
  const problems = agents.flatMap((agent) => {
    try {
      printText(act(agent).join('\n'));
      return [];
    } catch (error) {
      return describeError(error);
    }
  });
  if (problems.length > 0) throw new SignoffError('bad-input', problems.join('\n'));
  return EXIT.done;
}

function report(changed: string[], done: string, nothingToDo: string): string[] {
  return changed.length > 0 ? [...changed.map((file) => `Changed ${file}`), done] : [nothingToDo];
}

export const install: Command = {
  ...forAgents,
  name: 'install',
  summary: "Add Signoff's hooks and skills to an agent's settings.",
  run(invocation): ExitCode {
    const [id = ''] = invocation.args;
    const agents = id === 'all' ? AGENTS.filter(isPresent) : [agentNamed(id)];
    if (agents.length === 0)
      throw new SignoffError(
        'bad-input',
        `No agent was found on this machine. Name one. ${forAnAgent.details}`,
      );
    const runtime = { executable: process.execPath, scriptsFolder: __dirname, version };
    return forEach(agents, (agent) =>
      report(
        connectAgent(invocation.store, agent, runtime, projectOf(invocation)),
        `${agent.name} is connected. Restart it if it is running. ${agent.caveat ?? ''}`.trim(),
        `${agent.name} is already connected.`,
      ),
    );
  },
};

export const uninstall: Command = {
  ...forAgents,
  name: 'uninstall',
  summary: 'Take out what `install` added. Reviews are kept.',
  run(invocation): ExitCode {
    const [id = ''] = invocation.args;
    return forEach(id === 'all' ? AGENTS : [agentNamed(id)], (agent) =>
      report(
        disconnectAgent(invocation.store, agent, projectOf(invocation)),
        `${agent.name} is disconnected.`,
        isConnected(agent, setupContext(invocation.store, process.cwd()))
          ? `${agent.name} is connected only for this folder. Add --project to disconnect it.`
          : `${agent.name} was not connected.`,
      ),
    );
  },
};

export const doctor: Command = {
  name: 'doctor',
  usage: '',
  arity: [0, 0],
  summary: 'Check the set-up, and say what is wrong. Exits with 1 if anything is.',
  options: { json: JSON_OPTION },
  run({ store, flag }): ExitCode {
    const checks = diagnose(store, [process.cwd()]);
    const ok = checks.every((check) => check.ok);
    if (flag('json')) printJson({ ok, checks });
    else printText(formatChecks(checks));
    return ok ? EXIT.done : EXIT.failed;
  },
};

/** Listed here for its help. Unless that is asked for, the hook's own bundle runs instead. */
export const hook: Command = {
  ...forAnAgent,
  name: 'hook',
  summary: "Answer an agent's hook. `install` has the agent run this.",
  details: `Reads the hook's JSON from stdin. Always exits with 0, and prints nothing unless it has a
decision, so that the agent's own dialog takes over. Set SIGNOFF_DEBUG=1 to see why.

${forAnAgent.details}`,
  run: () => EXIT.done,
};
