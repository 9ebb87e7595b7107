import { counterpart, hunkAt } from '../../src/core/files/hunks';
import type { ChangedFileView } from '../../src/core/files/view';
import { KIND_KEYS } from '../comments/kinds';
import { commentOnReview } from '../comments/margin';
import { reattaching } from '../comments/reattach';
import { SHELL_SHORTCUTS, threadShortcuts } from '../shell/shortcuts';
import { activeCard } from '../state/layout';
import { attempt, showToast } from '../state/notices';
import type { Shortcut, TabKeyboard } from '../state/tabs';
import { openInEditor, revert, toggleFolded, toggleViewed } from './actions';
import { modelOf, showsList, wantsSplit } from './model';
import { currentFile, focusPick, moveLine, moveToCard, moveToHunk, moveToUnviewed } from './moving';
import {
  attachHere,
  CODE_KINDS,
  commentOnFile,
  pick,
  pickFile,
  startThread,
  type PickedLines,
} from './picking';

const SAYING: Record<(typeof CODE_KINDS)[number], string> = {
  comment: 'Ask for a fix',
  replace: 'Suggest a change',
  explain: 'Ask to explain',
  concern: 'Raise a concern',
};

const both = (
  [next, previous]: [string, string],
  move: (step: 1 | -1) => Promise<void>,
): Shortcut['keys'] => ({
  [next]: () => attempt(move(1)),
  [previous]: () => attempt(move(-1)),
});

const onFile = (run: (entry: ChangedFileView, lines?: PickedLines) => void) => (): void => {
  const file = currentFile();
  const entry = file === undefined ? undefined : modelOf(file).entry.value;
  if (!entry) return;
  if (pick.value?.file !== file) pickFile(file);
  run(entry, pick.value?.lines);
};

function revertPicked(entry: ChangedFileView, lines?: PickedLines): void {
  const hunks = modelOf(entry.file).diff.value?.hunks ?? [];
  const hunk = lines && hunkAt(hunks, lines.head, lines.side === 'old' ? 'before' : 'after');
  if (hunk) revert(entry, hunk);
  else showToast({ text: 'Pick a changed line first. ] goes to the next.' });
}

function openPicked({ file }: ChangedFileView, lines?: PickedLines): void {
  if (lines?.side !== 'old') return openInEditor(file, lines?.head);
  const hunks = modelOf(file).diff.value?.hunks ?? [];
  openInEditor(file, counterpart(hunks, { startLine: lines.head, endLine: lines.head }).startLine);
}

function escape(): void {
  if (!pick.value?.lines) reattaching.value = undefined;
  getSelection()?.removeAllRanges();
  activeCard.value = undefined;
  pickFile(pick.value?.lines && pick.value.file);
  focusPick();
}

const shortcuts: TabKeyboard['shortcuts'] = {
  Pick: [
    { keys: both(['j', 'k'], (step) => moveLine(step, false)), does: 'Next or previous line' },
    { keys: both(['J', 'K'], (step) => moveLine(step, true)), does: 'Extend over lines' },
    { keys: both([']', '['], moveToHunk), does: 'Next or previous change' },
    { keys: both(['N', 'P'], moveToUnviewed), does: 'Next or previous unviewed file' },
  ],
  Say: [
    ...CODE_KINDS.map((kind) => ({
      keys: { [KIND_KEYS[kind]]: (): void => startThread(kind) },
      does: SAYING[kind],
    })),
    { keys: { f: onFile(({ file }) => commentOnFile(file)) }, does: 'Comment on the whole file' },
    { keys: { g: commentOnReview }, does: 'Comment on the whole review' },
  ],
  Threads: [
    { keys: both(['n', 'p'], moveToCard), does: 'Next or previous thread' },
    ...threadShortcuts(attachHere),
  ],
  File: [
    { keys: { v: onFile(toggleViewed) }, does: 'Viewed, or not' },
    { keys: { o: onFile(({ file }) => toggleFolded(file)) }, does: 'Fold or open it' },
    {
      keys: { z: onFile(({ file }) => modelOf(file).unfold({ startLine: 1, endLine: Infinity })) },
      does: 'Show its unchanged lines',
    },
    { keys: { X: onFile(revertPicked) }, does: 'Revert the picked change' },
    { keys: { '.': onFile(openPicked) }, does: 'Open it in the editor' },
  ],
  Show: [
    {
      keys: { l: () => void (showsList.value = !showsList.value) },
      does: 'All comments, or the files',
    },
    {
      keys: { s: () => void (wantsSplit.value = !wantsSplit.value) },
      does: 'Side by side, or unified',
    },
    ...SHELL_SHORTCUTS,
  ],
};

export const KEYBOARD: TabKeyboard = { shortcuts, escape, focus: focusPick };
