import path from 'node:path';
import type { Agent } from '../agent';
import { FOUR_DAYS, hookGroup, hookSetup, QUICK } from '../hook-settings';
import { sharedSkillsFolder } from '../setup-words';
import { geminiFolder } from './folder';
import { geminiHeadless } from './headless';
import { editsIn, lastReplyIn, transcriptsIn } from './history';
import { EDIT_TOOLS, geminiHooks, PLAN_TOOL, QUESTION_TOOL, SHELL_TOOL } from './hooks';

/** Its timeouts are in milliseconds. */
const [LONG, SHORT] = [FOUR_DAYS * 1000, QUICK * 1000];

export const gemini: Agent = {
  id: geminiHooks.id,
  name: geminiHooks.name,
  isCaller: (environment) => environment.GEMINI_CLI === '1',
  sessionOf: () => undefined,
  transcriptsIn,
  editsIn,
  lastReplyIn,
  headless: geminiHeadless,
  folder: geminiFolder,
  skillsFolder: sharedSkillsFolder,
  ...hookSetup({
    id: geminiHooks.id,
    file: ({ project }) =>
      path.join(
        project === undefined ? geminiFolder() : path.join(project, '.gemini'),
        'settings.json',
      ),
    entries: (command) => ({
      BeforeTool: hookGroup(command, LONG, [PLAN_TOOL, QUESTION_TOOL, SHELL_TOOL, ...EDIT_TOOLS]),
      AfterTool: hookGroup(command, SHORT, [PLAN_TOOL, ...EDIT_TOOLS]),
      SessionStart: hookGroup(command, SHORT),
      BeforeAgent: hookGroup(command, SHORT),
      Notification: hookGroup(command, SHORT),
      AfterAgent: hookGroup(command, SHORT),
      SessionEnd: hookGroup(command, SHORT),
    }),
    offSwitch: [['hooksConfig', 'enabled'], false],
  }),
};
