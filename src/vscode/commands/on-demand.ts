import * as vscode from 'vscode';
import type { Panels } from '../panel/panels';
import { attempt, registerCommand } from '../report';
import type { Services } from '../services';
import type { Target } from './inbox';

type Command = (services: Services, panels: Panels, target: Target) => unknown;

const COMMANDS: Record<string, () => Promise<Command>> = {
  export: async () => (await import('./export')).exportCommand,
  import: async () => (await import('../share/import')).importFromAnywhere,
  share: async () => (await import('../share/share')).shareCommand,
  unpublish: async () => (await import('../share/unpublish')).unpublishCommand,
  tuneThis: async () => (await import('../rigs/commands')).tuneThis,
  newRig: async () => (await import('../rigs/commands')).newRig,
  prune: async () => (await import('./prune')).pruneCommand,
  'pr.pull': async () => (await import('../pull-requests/commands')).pullCommand,
  'pr.push': async () => (await import('../pull-requests/commands')).pushCommand,
  'pr.postChecklist': async () => (await import('../pull-requests/commands')).postChecklistCommand,
};

/** The features that keep no state in the window, and so load nothing until they are used. */
export function registerOnDemand(services: Services, panels: Panels): vscode.Disposable[] {
  return [
    ...Object.entries(COMMANDS).map(([name, load]) =>
      registerCommand(`signoff.${name}`, async (target: Target) =>
        (await load())(services, panels, target),
      ),
    ),
    vscode.window.registerWebviewViewProvider('signoff.agents', {
      resolveWebviewView: (view) =>
        attempt(async () => (await import('../sessions/view')).showAgents(view, services, panels)),
    }),
  ];
}
