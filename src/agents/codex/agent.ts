import path from 'node:path';
import type { Agent } from '../agent';
import { FOUR_DAYS, hookGroup, hookSetup, QUICK } from '../hook-settings';
import { sharedSkillsFolder } from '../setup-words';
import { codexFolder } from './folder';
import { codexHeadless } from './headless';
import { editsIn, lastReplyIn, transcriptsIn } from './history';
import { codexHooks, EDIT_TOOL, QUESTION_TOOL } from './hooks';
import { queue } from './queue';

export const codex: Agent = {
  id: codexHooks.id,
  name: codexHooks.name,
  isCaller: (environment) => Boolean(environment.CODEX_THREAD_ID),
  sessionOf: (environment) => environment.CODEX_THREAD_ID,
  transcriptsIn,
  editsIn,
  lastReplyIn,
  send: queue,
  headless: codexHeadless,
  folder: codexFolder,
  skillsFolder: sharedSkillsFolder,
  caveat: 'Codex runs the hooks only once you have trusted them, which it asks when it starts.',
  ...hookSetup({
    id: codexHooks.id,
    file: ({ project }) =>
      path.join(project === undefined ? codexFolder() : path.join(project, '.codex'), 'hooks.json'),
    entries: (command) => ({
      Stop: hookGroup(command, FOUR_DAYS),
      PermissionRequest: hookGroup(command, FOUR_DAYS),
      PreToolUse: hookGroup(command, FOUR_DAYS, [EDIT_TOOL, QUESTION_TOOL]),
      PostToolUse: hookGroup(command, QUICK, [EDIT_TOOL]),
      UserPromptSubmit: hookGroup(command, QUICK),
      // Short, so that it never holds up leaving Codex.
      SessionEnd: hookGroup(command, 3),
    }),
  }),
};
