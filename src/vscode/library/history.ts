import path from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import * as vscode from 'vscode';
import { SignoffError } from '../../core/errors';
import { countOf } from '../../core/text/words';
import { undoChange, type FileChange } from '../../workspace/file-change';
import { canonicalPath } from '../../workspace/paths';
import { setContext } from '../context-keys';
import { textDocumentsOf } from '../editors';
import { asPlainLabel, explain, guarded, tell, warn } from '../report';

const MOST_STEPS = 20;
const STATUS_MS = 5000;

/** Writing under an editor with unsaved changes would make its next save a conflict. */
export function requireSaved(file: string): void {
  if (!textDocumentsOf(canonicalPath(file)).some(({ isDirty }) => isDirty)) return;
  throw new SignoffError(
    'conflict',
    `${path.basename(file)} has unsaved changes. Save it and try again.`,
  );
}

/** Makes changes to many plans as one step, which can be undone. */
export class History {
  private readonly steps: FileChange[][] = [];

  constructor(private readonly onWritten: (files: string[]) => Promise<void>) {}

  /**
   * A plan that cannot be changed does not stop the others. `describe` says what was done, given
   * "3 plans". Returns how many plans needed no change.
   */
  async change(
    files: string[],
    changeOne: (file: string) => FileChange | undefined,
    describe: (plans: string) => string,
  ): Promise<number> {
    const step: FileChange[] = [];
    const succeeded = await this.forEach(
      files.map((file) => ({ file })),
      ({ file }) => {
        requireSaved(file);
        const change = changeOne(file);
        if (change) step.push(change);
      },
    );
    this.record(step, describe(countOf(step.length, 'plan')));
    return succeeded - step.length;
  }

  /** One edit shows in its row. A deletion or a change to several plans is offered back. */
  record(step: FileChange[], message: string): void {
    if (step.length === 0) return;
    if (this.steps.push(step) > MOST_STEPS) this.steps.shift();
    setContext('library.canUndo', true);
    if (step.length === 1 && step[0]?.after !== undefined) return showStatus(message);
    tell(message, 'Undo').then(guarded((chosen) => chosen && this.undo(step)));
  }

  async undo(step = this.steps.at(-1)): Promise<void> {
    if (!step || !this.steps.includes(step)) return showStatus('There is nothing to undo.');
    // Before the step is used up, so that it can be tried again after saving.
    for (const { file, after } of step) if (after !== undefined) requireSaved(file);
    this.steps.splice(this.steps.indexOf(step), 1);
    setContext('library.canUndo', this.steps.length > 0);
    const count = await this.forEach(step, undoChange);
    if (count > 0) showStatus(`Restored ${countOf(count, 'plan')}.`);
  }

  /** Returns for how many `run` succeeded, and tells the person of the rest. */
  async forEach<Item extends { file: string }>(
    items: Item[],
    run: (item: Item) => unknown,
  ): Promise<number> {
    const problems: string[] = [];
    await vscode.window.withProgress({ location: { viewId: 'signoff.plans' } }, async () => {
      for (const item of items) {
        try {
          await run(item);
        } catch (error) {
          problems.push(explain(error));
        }
        await breathe();
      }
      await this.onWritten(items.map(({ file }) => file));
    });
    const [first, ...others] = problems;
    const more = others.length > 0 ? ` ${countOf(others.length, 'other plan')} failed too.` : '';
    if (first !== undefined) warn(first + more);
    return items.length - problems.length;
  }
}

export function showStatus(message: string): void {
  vscode.window.setStatusBarMessage(asPlainLabel(message), STATUS_MS);
}
