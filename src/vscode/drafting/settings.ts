import * as vscode from 'vscode';

const texts = (value: unknown): string[] =>
  [value].flat().filter((item) => typeof item === 'string');

export const planSettings = (): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('signoff.plan');

export const drafterIds = (): string[] => texts(planSettings().get('agents'));

/** Signoff's own, and what VS Code hides or leaves out of its search. */
export function unsearchedPatterns(): string[] {
  const hidden = ['files', 'search'].flatMap((section) =>
    Object.entries(vscode.workspace.getConfiguration(section).get<object | null>('exclude') ?? {}),
  );
  return [
    ...texts(planSettings().get('exclude')),
    ...hidden.flatMap(([glob, isOn]) => (isOn === true ? glob : [])),
  ];
}
