import path from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import * as vscode from 'vscode';
import { undoPlanChange } from '../../app/library/change-plan';
import { countOf } from '../../core/text/words';
import { withRescued, type FileWrite, type Written } from '../../workspace/write-files';
import { setContext } from '../context-keys';
import { requireSaved } from '../editors';
import { asPlainLabel, explain, guarded, tell, warn } from '../report';

const MOST_STEPS = 20;
const STATUS_MS = 5000;

function warnOfRescued(file: string, written: Written): void {
  if (written.rescued.length > 0) warn(withRescued(`Changed ${path.basename(file)}.`, written));
}

/** Makes changes to many plans as one step, which can be undone. */
export class History {
  private readonly steps: FileWrite[][] = [];

  constructor(private readonly onWritten: (files: string[]) => Promise<void>) {}

  /**
   * A plan that cannot be changed does not stop the others. `describe` says what was done, given
   * "3 plans". Returns how many plans needed no change.
   */
  async change(
    files: string[],
    changeOne: (file: string) => (Written & { replaced?: string }) | undefined,
    describe: (plans: string) => string,
  ): Promise<number> {
    const step: FileWrite[] = [];
    const replaced = new Set<string>();
    const succeeded = await this.forEach(
      files.map((file) => ({ file })),
      ({ file }) => {
        requireSaved(file);
        const change = changeOne(file);
        if (!change) return;
        step.push(...change.writes);
        if (change.replaced !== undefined) replaced.add(`“${change.replaced}”`);
        warnOfRescued(file, change);
      },
    );
    const whose = step.length > 1 ? 'their' : 'its';
    const loss =
      replaced.size > 0
        ? `This replaced ${whose} own status: ${[...replaced].join(', ')}.`
        : undefined;
    this.record(step, describe(countOf(step.length, 'plan')), loss);
    return succeeded - step.length;
  }

  /** One edit shows in its row. A deletion, a change to several plans or one with a `loss` is offered back. */
  record(step: FileWrite[], message: string, loss?: string): void {
    if (step.length === 0) return;
    if (this.steps.push(step) > MOST_STEPS) this.steps.shift();
    setContext('library.canUndo', true);
    if (step.length === 1 && step[0]?.after && loss === undefined) return showStatus(message);
    const shown = loss === undefined ? tell(message, 'Undo') : warn(`${message} ${loss}`, 'Undo');
    shown.then(guarded((chosen) => chosen && this.undo(step)));
  }

  async undo(step = this.steps.at(-1)): Promise<void> {
    if (!step || !this.steps.includes(step)) return showStatus('There is nothing to undo.');
    // Before the step is used up, so that it can be tried again after saving.
    for (const { file, after } of step) if (after) requireSaved(file);
    this.steps.splice(this.steps.indexOf(step), 1);
    setContext('library.canUndo', this.steps.length > 0);
    const count = await this.forEach(step, (write) =>
      warnOfRescued(write.file, undoPlanChange(write)),
    );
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
