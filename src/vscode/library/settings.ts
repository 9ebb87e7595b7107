import * as vscode from 'vscode';

export const GLOBS_SETTING = 'signoff.library.globs';

/** A settings file can hold anything, whatever the schema says. */
export function listSetting(name: 'globs' | 'agentCommand'): string[] {
  return [setting(name)].flat().filter((item) => typeof item === 'string');
}

export function promptSetting(): string {
  const prompt = setting('agentPrompt');
  return typeof prompt === 'string' ? prompt : '';
}

function setting(name: string): unknown {
  return vscode.workspace.getConfiguration('signoff.library').get(name);
}
