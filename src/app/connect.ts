import fs from 'node:fs';
import path from 'node:path';
import type { Agent, Finding, SetupContext } from '../agents/agent';
import { installsFolder, isLink } from '../agents/agent-files';
import { AGENTS } from '../agents/agents';
import { commandWord, installAdvice } from '../agents/setup-words';
import { skillsIn, type Skill } from '../agents/skill';
import { removeAbandoned } from '../store/files';
import type { Store } from '../store/store';
import { canonicalPath } from '../workspace/paths';
import { findProgram } from '../workspace/programs';
import { installLauncher, launcherPath, mendScripts, type Runtime } from './launcher';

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
  mendScripts(store.home, runtime);
  removeLeftovers(store);
  const context = setupContext(store, project);
  return [
    ...agent.install(context),
    ...skillsOf(agent, context).flatMap((skill) =>
      skill.install(store.home, commandWord(context)) ? skill.file : [],
    ),
  ];
}

/** A skill stays for as long as an agent that reads it is connected, by whatever link it does so. */
export function disconnectAgent(store: Store, agent: Agent, project?: string): string[] {
  const context = setupContext(store, project);
  const changed = agent.uninstall(context);
  removeLeftovers(store);
  const [inUse, linkedTo] = [new Set<string>(), new Set<string>()];
  for (const where of project === undefined ? [context] : [context, setupContext(store)]) {
    for (const reader of AGENTS) {
      const isReading = (reader !== agent || where !== context) && isConnected(reader, where);
      for (const { file, folders } of skillsOf(reader, where)) {
        if (isReading) inUse.add(canonicalPath(file));
        for (const link of folders.filter(isLink)) linkedTo.add(canonicalPath(link));
      }
    }
  }
  const unused = skillsOf(agent, context).filter(({ file }) => !inUse.has(canonicalPath(file)));
  return [
    ...changed,
    ...unused.flatMap((skill) => (skill.uninstall(store.home, linkedTo) ? skill.file : [])),
  ];
}

/** What an install that was killed has left in the store. */
function removeLeftovers({ home }: Store): void {
  for (const folder of [installsFolder(home), path.join(home, 'bin'), path.join(home, 'lib')])
    removeAbandoned(folder);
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
