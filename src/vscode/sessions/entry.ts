import * as vscode from 'vscode';
import type { Panels } from '../panel/panels';
import { attempt } from '../report';
import type { Services } from '../services';

/** Runs at activation, so it loads everything else with `import()`. */
export function registerAgentsView(services: Services, panels: Panels): vscode.Disposable[] {
  return [
    vscode.window.registerWebviewViewProvider('signoff.agents', {
      resolveWebviewView: (view) =>
        attempt(async () => (await import('./view')).showAgents(view, services, panels)),
    }),
  ];
}
