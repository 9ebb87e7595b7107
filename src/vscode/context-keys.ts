import * as vscode from 'vscode';

const values = new Map<string, boolean | string>();

/** Sets `signoff.<key>` for the `when` clauses of package.json. */
export function setContext(key: string, value: boolean | string): void {
  if (values.get(key) === value) return;
  values.set(key, value);
  void vscode.commands.executeCommand('setContext', `signoff.${key}`, value);
}
