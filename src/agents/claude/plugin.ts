import path from 'node:path';
import type { Setup } from '../hook-settings';
import { SettingsFile } from '../settings-file';
import { claudeFolder } from './folder';

const PLUGIN = 'signoff@signoff';

function hasPlugin(): boolean {
  const settings = new SettingsFile(path.join(claudeFolder(), 'settings.json'));
  return settings.get(['enabledPlugins', PLUGIN]) === true;
}

/** The plugin brings the same hooks, and with both each would run twice. */
export function unlessPlugin(setup: Setup): Setup {
  return {
    uninstall: (context) => setup.uninstall(context),
    install: (context) => (hasPlugin() ? setup.uninstall(context) : setup.install(context)),
    isInstalled: (context) =>
      setup.isInstalled(context) || (context.project === undefined && hasPlugin()),
    diagnose(context) {
      if (!hasPlugin()) return setup.diagnose(context);
      const fix = `signoff install claude${context.project === undefined ? '' : ' --project'}`;
      return setup.isInstalled(context)
        ? [
            {
              ok: false,
              message: `The hooks are in both the settings and the plugin. Run \`${fix}\`.`,
            },
          ]
        : [{ ok: true, message: `The hooks come from the plugin ${PLUGIN}.` }];
    },
  };
}
