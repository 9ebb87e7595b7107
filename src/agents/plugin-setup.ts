import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SignoffError } from '../core/errors';
import { readIfPresent } from '../store/files';
import { post } from '../store/mailbox';
import { displayPath, isInside } from '../workspace/paths';
import type { Agent, SetupContext } from './agent';
import { removeAgentFile, removeMadeFolder, writeAgentFile } from './agent-files';
import type { Setup } from './hook-settings';
import { installAdvice } from './setup-words';

const OWNERSHIP = '// Written by `signoff install`, and removed by `signoff uninstall`.';

/** An agent that has no hooks in its settings, but loads scripts from a folder. */
export interface Plugin {
  id: string;
  name: string;
  file(context: SetupContext): string;
  /** What goes before the function that the agent calls. */
  exported: string;
}

/** The plugin itself is beside the command, and is updated with it. A project's file names no user. */
function loader({ id, exported }: Plugin, { home, project }: SetupContext): string {
  const usual =
    project !== undefined && isInside(os.homedir(), home)
      ? `join(homedir(), ${JSON.stringify(displayPath(os.homedir(), home))})`
      : JSON.stringify(home);
  return `${OWNERSHIP}
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

const home = resolve(process.env.SIGNOFF_HOME || ${usual});
const script = join(home, 'lib', '${id}.js');

${exported} async (agent) =>
  existsSync(script) ? createRequire(script)(script).connect(agent, home, '${project === undefined ? 'user' : 'project'}') : {};
`;
}

export function pluginSetup(plugin: Plugin): Setup & Pick<Agent, 'send'> {
  const isInstalled = (context: SetupContext): boolean =>
    readIfPresent(plugin.file(context))?.includes(OWNERSHIP) ?? false;
  const isCurrent = (context: SetupContext): boolean =>
    readIfPresent(plugin.file(context))?.replaceAll('\r\n', '\n') === loader(plugin, context);
  return {
    isInstalled,

    install(context): string[] {
      const file = plugin.file(context);
      if (isCurrent(context)) return [];
      if (fs.existsSync(file) && !isInstalled(context))
        throw new SignoffError('conflict', `${file} is not Signoff's. Rename it, and try again.`);
      writeAgentFile(context.home, file, loader(plugin, context));
      return [file];
    },

    uninstall(context): string[] {
      const file = plugin.file(context);
      if (!isInstalled(context)) return [];
      removeAgentFile(file);
      removeMadeFolder(context.home, path.dirname(file));
      return [file];
    },

    diagnose(context) {
      const [file, script] = [
        plugin.file(context),
        path.join(context.home, 'lib', `${plugin.id}.js`),
      ];
      const fault = isCurrent(context)
        ? !fs.existsSync(script) && `The plugin needs ${script}, which is missing.`
        : `There is no current plugin at ${file}.`;
      return [
        fault
          ? { ok: false, message: `${fault} ${installAdvice(plugin.id, context)}` }
          : { ok: true, message: `The plugin is at ${file}.` },
      ];
    },

    /** Its prompt hook confirms the delivery. */
    async send(session, packet, home) {
      const isTaken = await post(home, session, packet);
      return isTaken ? { outcome: 'submitted', detail: plugin.name } : undefined;
    },
  };
}
