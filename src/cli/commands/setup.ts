import { version } from '../../../package.json';
import { agentNamed, AGENTS } from '../../agents/agents';
import { connectAgent, diagnose, disconnectAgent, formatChecks } from '../../app/setup';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';

const forAnAgent = {
  usage: '<agent>',
  arity: [1, 1] satisfies [number, number],
  details: `Agents: ${AGENTS.map(({ id }) => id).join(', ')}.`,
  options: {},
};

function report(changed: string[], done: string, nothingToDo: string): ExitCode {
  printText(
    changed.length > 0
      ? [...changed.map((file) => `Changed ${file}`), done].join('\n')
      : nothingToDo,
  );
  return EXIT.done;
}

export const install: Command = {
  ...forAnAgent,
  name: 'install',
  summary: "Add Signoff's hooks and skills to an agent's settings.",
  run({ store, args: [id = ''] }): ExitCode {
    const agent = agentNamed(id);
    const runtime = { executable: process.execPath, scriptsFolder: __dirname, version };
    return report(
      connectAgent(store, agent, runtime),
      `${agent.name} is connected. Restart it if it is running.`,
      `${agent.name} is already connected.`,
    );
  },
};

export const uninstall: Command = {
  ...forAnAgent,
  name: 'uninstall',
  summary: 'Take out what `install` added. Reviews are kept.',
  run({ store, args: [id = ''] }): ExitCode {
    const agent = agentNamed(id);
    return report(
      disconnectAgent(store, agent),
      `${agent.name} is disconnected.`,
      `${agent.name} was not connected.`,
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
    const checks = diagnose(store);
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
