import os from 'node:os';
import path from 'node:path';
import type { Agent } from '../agent';
import { hookSetup, QUICK } from '../hook-settings';
import { sharedSkillsFolder } from '../setup-words';
import { cursorHooks } from './hooks';

const EVENTS = ['beforeSubmitPrompt', 'afterFileEdit', 'afterAgentResponse', 'sessionEnd'];

export const cursor: Agent = {
  id: cursorHooks.id,
  name: cursorHooks.name,
  isCaller: (environment) => environment.CURSOR_AGENT === '1',
  sessionOf: () => undefined,
  transcriptsIn: () => [],
  editsIn: () => Promise.resolve([]),
  folder: () => path.join(os.homedir(), '.cursor'),
  skillsFolder: sharedSkillsFolder,
  caveat: "Unverified: these hooks follow Cursor's documentation, and were never run in Cursor.",
  ...hookSetup({
    id: cursorHooks.id,
    file: ({ project }) => path.join(project ?? os.homedir(), '.cursor', 'hooks.json'),
    required: { version: 1 },
    entries: (command) =>
      Object.fromEntries(EVENTS.map((event) => [event, { command, timeout: QUICK }])),
  }),
};
