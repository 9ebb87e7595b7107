import os from 'node:os';
import path from 'node:path';
import type { Agent } from '../agent';
import { hookSetup, QUICK } from '../hook-settings';
import { sharedSkillsFolder } from '../setup-words';
import { vscodeHooks } from './hooks';

const EVENTS = ['UserPromptSubmit', 'PreToolUse', 'PostToolUse', 'Stop'];

export const vscodeAgent: Agent = {
  id: vscodeHooks.id,
  name: vscodeHooks.name,
  isCaller: () => false,
  sessionOf: () => undefined,
  transcriptsIn: () => [],
  editsIn: () => Promise.resolve([]),
  skillsFolder: sharedSkillsFolder,
  caveat:
    "Unverified: these hooks follow VS Code's documentation, and were never run by its agent.",
  ...hookSetup({
    id: vscodeHooks.id,
    file: ({ project }) =>
      path.join(
        project === undefined ? path.join(os.homedir(), '.copilot') : path.join(project, '.github'),
        'hooks',
        'signoff-vscode.json',
      ),
    entries: (command) =>
      Object.fromEntries(
        EVENTS.map((event) => [event, { type: 'command', command, timeout: QUICK }]),
      ),
  }),
};
