import type * as vscode from 'vscode';
import type { Target } from '../commands/inbox';
import type { Panels } from '../panel/panels';
import { registerCommand } from '../report';
import type { Services } from '../services';

/** Runs at activation, so it loads everything else with `import()`. */
export function registerSharing(services: Services, panels: Panels): vscode.Disposable[] {
  return [
    registerCommand('signoff.share', async (target: Target) =>
      (await import('./share')).shareCommand(services, panels, target),
    ),
    registerCommand('signoff.unpublish', async () =>
      (await import('./unpublish')).unpublishCommand(services),
    ),
  ];
}
