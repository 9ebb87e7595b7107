import type * as vscode from 'vscode';
import type { Panels } from '../panel/panels';
import type { Services } from '../services';

/** Runs at activation, so it loads everything else with `import()`. */
export function registerSharing(_services: Services, _panels: Panels): vscode.Disposable[] {
  return [];
}
