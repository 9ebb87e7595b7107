import fs from 'node:fs';
import type { Agent, Finding, SetupContext } from '../agents/agent';
import { AGENTS } from '../agents/agents';
import { commandWord, installAdvice } from '../agents/setup-words';
import { skillsIn, type Skill } from '../agents/skill';
import type { Store } from '../store/store';
import { findProgram } from '../workspace/programs';
import { installLauncher, launcherPath, type Runtime } from './launcher';

export function setupContext({ home }: Store, project?: string): SetupContext {
  return { home, launcher: launcherPath(home), project };
}

function skillsOf(agent: Agent, context: SetupContext): Skill[] {
  return agent.skillsFolder ? skillsIn(agent.skillsFolder(context)) : [];
}

/** Returns the agent's files that were changed: none, the second time. */
export function connectAgent(
  store: Store,
  agent: Agent,
  runtime: Runtime,
  project?: string,
): string[] {
  installLauncher(store.home, runtime);
  const context = setupContext(store, project);
  return [
    ...agent.install(context),
    ...skillsOf(agent, context).flatMap((skill) =>
      skill.install(commandWord(context)) ? skill.file : [],
    ),
  ];
}

/** Skills stay for as long as an agent that reads their folder is connected. */
export function disconnectAgent(store: Store, agent: Agent, project?: string): string[] {
  const context = setupContext(store, project);
  const changed = agent.uninstall(context);
  const folder = agent.skillsFolder?.(context);
  const isShared = AGENTS.some(
    (other) =>
      other !== agent && other.skillsFolder?.(context) === folder && isConnected(other, context),
  );
  const skills = isShared ? [] : skillsOf(agent, context);
  return [...changed, ...skills.flatMap((skill) => (skill.uninstall() ? skill.file : []))];
}

export function isConnected(agent: Agent, context: SetupContext): boolean {
  try {
    return agent.isInstalled(context);
  } catch {
    // One agent's broken settings are for `doctor` to report, and must not stop work on another.
    return false;
  }
}

export function isAnyConnected(contexts: SetupContext[]): boolean {
  return AGENTS.some((agent) => contexts.some((context) => isConnected(agent, context)));
}

/** Whether the person seems to use it on this machine. */
export function isPresent({ folder, headless }: Agent): boolean {
  if (folder && fs.existsSync(folder())) return true;
  return headless !== undefined && findProgram(headless.program, process.env) !== undefined;
}

/** `contexts` are the user's and then a project's. Leaving an agent out is fine once one is in. */
export function diagnoseAgent(agent: Agent, contexts: SetupContext[]): Finding[] {
  const check = (context: SetupContext): Finding[] => [
    ...agent.diagnose(context),
    ...checkSkills(agent, context),
  ];
  const connected = contexts.filter((context) => agent.isInstalled(context));
  if (connected.length > 0)
    return [
      ...connected.flatMap(check),
      ...(agent.caveat ? [{ ok: true, message: agent.caveat }] : []),
    ];
  if (!isPresent(agent)) return [{ ok: true, message: 'It is not set up here.' }];
  return isAnyConnected(contexts)
    ? [{ ok: true, message: `It is not connected. \`signoff install ${agent.id}\` connects it.` }]
    : contexts.slice(0, 1).flatMap(check);
}

function checkSkills(agent: Agent, context: SetupContext): Finding[] {
  if (!agent.skillsFolder) return [];
  const lacking = skillsOf(agent, context).flatMap((skill) => {
    const state = skill.state(commandWord(context));
    return state === 'current' || state === 'theirs'
      ? []
      : `The skill at ${skill.file} is ${state}.`;
  });
  return [
    lacking.length === 0
      ? { ok: true, message: `The skills are in ${agent.skillsFolder(context)}.` }
      : { ok: false, message: `${lacking.join(' ')} ${installAdvice(agent.id, context)}` },
  ];
}
