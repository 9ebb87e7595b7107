import path from 'node:path';
import type { Agent } from '../agent';
import { FOUR_DAYS, hookSetup, QUICK } from '../hook-settings';
import { hookCommand, sharedSkillsFolder } from '../setup-words';
import { copilotFolder } from './folder';
import { copilotHeadless } from './headless';
import { editsIn, lastReplyIn, transcriptsIn } from './history';
import { copilotHooks, EDIT_TOOLS, PLAN_TOOL, QUESTION_TOOL } from './hooks';

export const copilot: Agent = {
  id: copilotHooks.id,
  name: copilotHooks.name,
  isCaller: (environment) => environment.COPILOT_CLI === '1',
  sessionOf: (environment) => environment.COPILOT_AGENT_SESSION_ID,
  transcriptsIn,
  editsIn,
  lastReplyIn,
  headless: copilotHeadless,
  folder: copilotFolder,
  skillsFolder: sharedSkillsFolder,
  ...hookSetup({
    id: copilotHooks.id,
    file: ({ project }) =>
      path.join(
        project === undefined ? copilotFolder() : path.join(project, '.github'),
        'hooks',
        'signoff.json',
      ),
    required: { version: 1 },
    windowsShell: 'sh',
    entries(bash, context) {
      // It picks by its platform, and a project's file may be shared with any.
      const forWindows = process.platform === 'win32' || context.project !== undefined;
      const powershell = hookCommand(copilotHooks.id, context, 'powershell');
      const hook = (timeoutSec: number, tools?: string[]): object => ({
        type: 'command',
        ...(tools && { matcher: tools.join('|') }),
        bash,
        ...(forWindows && { powershell }),
        timeoutSec,
      });
      return {
        preToolUse: hook(FOUR_DAYS, [PLAN_TOOL, QUESTION_TOOL, ...EDIT_TOOLS]),
        permissionRequest: hook(FOUR_DAYS),
        postToolUse: hook(QUICK, [PLAN_TOOL, ...EDIT_TOOLS]),
        userPromptSubmitted: hook(QUICK),
        agentStop: hook(QUICK),
        sessionEnd: hook(QUICK),
      };
    },
  }),
};
