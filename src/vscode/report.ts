import * as vscode from 'vscode';
import { reporting } from '../app/following/front-end';
import { describeError, SignoffError } from '../core/errors';
import { oneLine } from '../core/text/words';

let channel: vscode.LogOutputChannel | undefined;
const shown = new Set<string>();

export function log(): vscode.LogOutputChannel {
  return (channel ??= vscode.window.createOutputChannel('Signoff', { log: true }));
}

/** A notification turns `[a](command:b)` into a link, and a label `$(name)` into an icon. */
export function asPlainLabel(text: string): string {
  return oneLine(text).replace(/\]\(|\$\(/g, (pair) => `${pair.charAt(0)}\u200b(`);
}

/* Every notification goes through here, as its words may hold a title or a file's name. */

/** Resolves to the action that the person chose, if any. */
export function tell(message: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showInformationMessage(asPlainLabel(message), ...actions);
}

export function warn(message: string, ...actions: string[]): Thenable<string | undefined> {
  return vscode.window.showWarningMessage(asPlainLabel(message), ...actions);
}

export async function confirm(question: string, detail: string, action: string): Promise<boolean> {
  const options = { modal: true, detail: asPlainLabel(detail) };
  return (
    (await vscode.window.showWarningMessage(asPlainLabel(question), options, action)) === action
  );
}

/** Turns a failure into words, and logs the stack of one that nobody expected. */
export function explain(error: unknown): string {
  if (!(error instanceof SignoffError)) log().error(error instanceof Error ? error : String(error));
  return describeError(error);
}

export function showError(error: unknown): void {
  const message = asPlainLabel(explain(error));
  // A broken store fails at every poll, and one notification about it is enough.
  if (shown.has(message)) return;
  shown.add(message);
  setTimeout(() => shown.delete(message), error instanceof SignoffError ? 1000 : 300_000).unref();
  void vscode.window.showErrorMessage(message);
}

/** Wraps a command or a listener, so that its failure reaches the person as a sentence. */
export function guarded<Args extends unknown[]>(
  run: (...args: Args) => unknown,
): (...args: Args) => void {
  return reporting({ report: showError }, run);
}

export async function attempt(run: () => unknown): Promise<void> {
  try {
    await run();
  } catch (error) {
    showError(error);
  }
}

export function registerCommand(id: string, run: (...args: never[]) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, (...args: never[]) => attempt(() => run(...args)));
}
