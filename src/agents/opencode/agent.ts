import type { Agent } from '../agent';
import { pluginSetup } from '../plugin-setup';
import { sharedSkillsFolder } from '../setup-words';
import { pluginFile, opencodeFolder, SESSION_VARIABLE } from './folder';
import { opencodeHeadless } from './headless';
import { opencodeHooks } from './hooks';

const { id, name } = opencodeHooks;

export const opencode: Agent = {
  id,
  name,
  isCaller: (environment) => environment.OPENCODE === '1',
  sessionOf: (environment) => environment[SESSION_VARIABLE],
  // Its sessions are in a database, so its edits are known only from the plugin.
  transcriptsIn: () => [],
  editsIn: () => Promise.resolve([]),
  headless: opencodeHeadless,
  folder: opencodeFolder,
  skillsFolder: sharedSkillsFolder,
  ...pluginSetup({
    id,
    name,
    file: ({ project }) => pluginFile(project),
    exported: 'export const Signoff =',
  }),
};
