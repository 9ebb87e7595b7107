import type * as vscode from 'vscode';
import type { Panels } from '../panel/panels';
import { registerCommand } from '../report';
import type { Services } from '../services';

/** Runs at activation, so it loads everything else with `import()`. */
export function registerPullRequests(services: Services, panels: Panels): vscode.Disposable[] {
  return (['pull', 'push', 'postChecklist'] as const).map((name) =>
    registerCommand(`signoff.pr.${name}`, async () =>
      (await import('./commands')).COMMANDS[name](services, panels),
    ),
  );
}
