import type { Agent } from '../agent';
import { pluginSetup } from '../plugin-setup';
import { sharedSkillsFolder } from '../setup-words';
import { extensionFile, piFolder, SESSION_VARIABLE } from './folder';
import { piHeadless } from './headless';
import { editsIn, lastReplyIn, transcriptsIn } from './history';
import { piHooks } from './hooks';

const { id, name } = piHooks;

export const pi: Agent = {
  id,
  name,
  isCaller: (environment) => Boolean(environment[SESSION_VARIABLE]),
  sessionOf: (environment) => environment[SESSION_VARIABLE],
  transcriptsIn,
  editsIn,
  lastReplyIn,
  headless: piHeadless,
  folder: piFolder,
  skillsFolder: sharedSkillsFolder,
  ...pluginSetup({
    id,
    name,
    file: ({ project }) => extensionFile(project),
    exported: 'export default',
  }),
};
