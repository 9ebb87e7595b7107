import * as vscode from 'vscode';
import { fileView } from '../../app/changes/view';
import type { LiveReview } from '../../app/live-review';
import { threadViews } from '../../app/view';
import type { ThreadView } from '../../core/view';
import type { Gutter } from '../gutter/gutter';
import { activeFile } from './active';
import { openChange } from './diffs';

type Step = 1 | -1;

/** The file or the thread that was last gone to, for where the cursor does not tell. */
const last: { file?: string; thread?: string } = {};

function say(message: string): void {
  vscode.window.setStatusBarMessage(`Signoff: ${message}`, 4000);
}

export function currentFile(live: LiveReview): string | undefined {
  const file = activeFile()?.file;
  const lastChange = live.listing?.files.get(last.file ?? '');
  // A file with no diff and no viewer leaves the editor that was there.
  return lastChange && !lastChange.lines ? last.file : file;
}

export async function goToFile(live: LiveReview, file: string): Promise<void> {
  last.file = file;
  await openChange(live, file);
}

/** Goes round at the end. Says whether there was a file to go to. */
export async function stepFile(live: LiveReview, step: Step): Promise<boolean> {
  const files = [...(live.listing?.files.values() ?? [])];
  if (step < 0) files.reverse();
  const from = currentFile(live);
  const at = files.findIndex(({ file }) => file === from);
  const next = [...files.slice(at + 1), ...files.slice(0, at + 1)].find(
    (change) => !fileView(live, change).viewed,
  );
  if (next) await goToFile(live, next.file);
  else say(files.length > 0 ? 'every file is viewed.' : 'there are no changed files.');
  return next !== undefined;
}

export async function stepComment(live: LiveReview, gutter: Gutter, step: Step): Promise<void> {
  const order = [...(live.listing?.files.keys() ?? [])];
  const rankOf = (file: string): number =>
    order.includes(file) ? order.indexOf(file) : order.length;
  const lineOf = ({ file = '', place, near, code }: ThreadView): number =>
    place && !code?.side
      ? place.startLine
      : near === undefined
        ? 0
        : (live.source(file)?.lines.lineAt(near) ?? 0);
  const compare = (a: { file: string; line: number }, b: { file: string; line: number }): number =>
    step * (rankOf(a.file) - rankOf(b.file) || a.file.localeCompare(b.file) || a.line - b.line);
  const stops = threadViews(live)
    .filter(({ code, resolved }) => code && !resolved)
    .map((thread) => ({ thread, file: thread.file ?? '', line: Math.max(1, lineOf(thread)) }))
    .filter(({ file }) => live.listing?.files.has(file) || live.source(file)?.exists);
  if (step < 0) stops.reverse();
  stops.sort(compare);

  const cursor = activeFile();
  // Two threads can be on one line.
  const lastAt = stops.findIndex(
    ({ thread, file, line }) =>
      thread.id === last.thread &&
      file === cursor?.file &&
      (cursor.side !== undefined || line === Math.max(1, cursor.line)),
  );
  const next =
    (lastAt >= 0
      ? stops[lastAt + 1]
      : cursor && stops.find((stop) => compare(stop, cursor) >= (step > 0 ? 0 : 1))) ?? stops[0];
  if (!next) return say('there are no open comments on the code.');
  [last.thread, last.file] = [next.thread.id, next.file];
  await openChange(live, next.file, { line: next.line });
  gutter.expand(next.thread.id);
}
