import * as vscode from 'vscode';
import { Cancelled } from '../../app/model/model';
import { asPlainLabel } from '../report';
import { signalOf } from './models';

export interface Running {
  signal: AbortSignal;
  onProgress: (words: string) => void;
}

/** With a notification that shows progress and can cancel. Says whether it ran to its end. */
export async function withProgress(
  title: string,
  run: (running: Running) => Promise<void>,
): Promise<boolean> {
  try {
    await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title, cancellable: true },
      (progress, token) =>
        run({
          signal: signalOf(token),
          onProgress: (words) => progress.report({ message: asPlainLabel(words) }),
        }),
    );
    return true;
  } catch (error) {
    if (error instanceof Cancelled) return false;
    throw error;
  }
}
