import path from 'node:path';
import type { Agent } from '../agent';
import { FOUR_DAYS, hookGroup, hookSetup, QUICK } from '../hook-settings';
import { claudeFolder } from './folder';
import { claudeHeadless } from './headless';
import { editsIn } from './history';
import { claudeHooks, EDIT_TOOLS, PLAN_TOOL } from './hooks';
import { lastReplyIn } from './last-reply';
import { unlessPlugin } from './plugin';
import { transcriptsIn } from './projects';

/** Every dialog is watched, so that Enter is never pressed on one. */
export const claudeHookEntries = (command: string): Record<string, object> => ({
  PermissionRequest: hookGroup(command, FOUR_DAYS),
  Elicitation: hookGroup(command, FOUR_DAYS),
  PreToolUse: hookGroup(command, QUICK, EDIT_TOOLS),
  PostToolUse: hookGroup(command, QUICK, [PLAN_TOOL, ...EDIT_TOOLS]),
  SessionStart: hookGroup(command, QUICK),
  UserPromptSubmit: hookGroup(command, QUICK),
  Stop: hookGroup(command, QUICK),
  SessionEnd: hookGroup(command, QUICK),
});

export const claude: Agent = {
  id: claudeHooks.id,
  name: claudeHooks.name,
  isCaller: (environment) => environment.CLAUDECODE === '1',
  sessionOf: (environment) => environment.CLAUDE_CODE_SESSION_ID,
  transcriptsIn,
  editsIn,
  lastReplyIn,
  headless: claudeHeadless,
  folder: claudeFolder,
  skillsFolder: ({ project }) =>
    path.join(project === undefined ? claudeFolder() : path.join(project, '.claude'), 'skills'),
  ...unlessPlugin(
    hookSetup({
      id: claudeHooks.id,
      file: ({ project }) =>
        project === undefined
          ? path.join(claudeFolder(), 'settings.json')
          : path.join(project, '.claude', 'settings.local.json'),
      entries: claudeHookEntries,
      windowsShell: 'sh',
      offSwitch: [['disableAllHooks'], true],
    }),
  ),
};
