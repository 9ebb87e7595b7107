import type { Change } from '../../src/core/diff';
import type { ChangedFileView } from '../../src/core/files/view';
import { catchKeyboard } from '../document/picking';
import { rendered } from '../document/scrolling';
import { call } from '../state/host';
import { announcement, attempt, showToast } from '../state/notices';
import { fileElement, scroller } from './dom';
import { modelOf } from './model';

/** Folding a file whose top is out of sight would leave the person somewhere in the next ones. */
function keepTopInView(file: string): void {
  const [element, view] = [fileElement(file), scroller()];
  if (element && view && element.getBoundingClientRect().top < view.getBoundingClientRect().top)
    element.scrollIntoView({ block: 'start' });
}

/** The button that was pressed may be gone afterwards, and the keyboard with it. */
function act(work: Promise<unknown>): void {
  attempt(work.then(rendered).then(catchKeyboard));
}

export function toggleFolded(file: string): void {
  const model = modelOf(file);
  keepTopInView(file);
  model.setFolded(!model.isFolded.value);
  act(Promise.resolve());
}

export function toggleViewed({ file, path, version, viewed }: ChangedFileView): void {
  keepTopInView(file);
  act(
    call('markViewed', { file, version, viewed: !viewed }).then(
      () => (announcement.value = `${path}: ${viewed ? 'not viewed' : 'viewed'}.`),
    ),
  );
}

const writing = new Set<string>();

/** The second click of a double click would be refused, and that would hide the first one's Undo. */
function write(key: string, work: () => Promise<void>): void {
  if (writing.has(key)) return;
  writing.add(key);
  act(work().finally(() => writing.delete(key)));
}

export function undoRevert(revert: string): void {
  write(revert, async () => showToast({ text: await call('undoRevert', { revert }) }));
}

/** With no hunk, the whole file. */
export function revert({ file, version }: ChangedFileView, hunk?: Change): void {
  // A hunk's lines are those of the text on show, which can be a moment behind the list.
  const target = hunk
    ? { file, version: modelOf(file).loaded.value?.version ?? version, line: hunk.after + 1 }
    : { file, version };
  const ask = (despite?: string): void =>
    write(file, async () => {
      const { message: text, revert: id } = await call('revertChange', { ...target, despite });
      if (id === undefined)
        showToast({ text, anyway: { label: 'Revert anyway', run: () => ask(text) } });
      else showToast({ text, undo: () => undoRevert(id) });
    });
  ask();
}

export function applySuggestion(thread: string): void {
  const undo = (): void =>
    write(thread, async () => showToast({ text: await call('undoSuggestion', { thread }) }));
  write(thread, async () => {
    const { message: text, canUndo } = await call('applySuggestion', { thread });
    showToast({ text, undo: canUndo ? undo : undefined });
  });
}

export function askWhy(file: string): void {
  const text = 'The question goes with your verdict.';
  act(call('askWhy', { file }).then(() => showToast({ text })));
}

/** With no file, all of them. */
export function openInEditor(file?: string, line?: number): void {
  attempt(call('openChange', { file, line }));
}
