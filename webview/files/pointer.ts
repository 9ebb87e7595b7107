import { signal } from '@preact/signals';
import type { Side } from '../../src/core/files/diff-rows';
import { activeCard } from '../state/layout';
import { closest, fileAt, fileElement, lineElement, lineOf, sideOf, stopSettling } from './dom';
import { modelOf } from './model';
import { pick, pickFile, pickLines } from './picking';

/** While a button is held down, the pick is not finished. */
export const isPressing = signal(false);

interface SelectedCode {
  file: string;
  side: Side;
  startLine: number;
  endLine: number;
  text: string;
}

/** How many of a line's characters come before a point that may lie outside it. */
function columnOf(line: HTMLElement, node: Node, offset: number, outside: number): number {
  if (!line.contains(node)) return outside;
  const before = new Range();
  before.setStart(line, 0);
  before.setEnd(node, offset);
  return before.toString().length;
}

/** The selected code, on the side where the selection began and from the text itself. */
function selectedCode(): SelectedCode | undefined {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return undefined;
  const [from, to] = [selection.anchorNode, selection.focusNode];
  const [begun, ended, file] = [
    closest(from, '.line-text'),
    closest(to, '.line-text'),
    fileAt(from),
  ];
  if (!begun || file === undefined || fileAt(to) !== file) return undefined;
  // An unchanged line of a unified diff is on both sides.
  const side = sideOf(lineOf(begun, 'old') && lineOf(begun, 'new') ? (ended ?? begun) : begun);
  const range = selection.getRangeAt(0);
  const lines = [
    ...(fileElement(file)?.querySelectorAll<HTMLElement>(`.line-text[data-${side}]`) ?? []),
  ].filter((line) => range.intersectsNode(line));
  const [first, last, source] = [lines[0], lines.at(-1), modelOf(file).diff.value?.[side]?.lines];
  if (!first || !last || !source) return undefined;
  const offsetIn = (line: HTMLElement, column: number): number => {
    const { start, end } = source.spanOf(lineOf(line, side) ?? 1);
    return Math.min(end, start + column);
  };
  const start = offsetIn(first, columnOf(first, range.startContainer, range.startOffset, 0));
  const end = offsetIn(last, columnOf(last, range.endContainer, range.endOffset, Infinity));
  return { file, side, ...source.rangeOf({ start, end }), text: source.text.slice(start, end) };
}

function readSelection(): void {
  const code = selectedCode();
  if (code) {
    const { file, side, startLine, endLine } = code;
    pickLines(file, { side, anchor: startLine, head: endLine, by: 'selection' });
  } else if (pick.value?.lines?.by === 'selection') pickFile(pick.value.file);
}

function copyCode(event: ClipboardEvent): void {
  const code = closest(event.target, 'textarea') ? undefined : selectedCode();
  if (!code) return;
  event.clipboardData?.setData('text/plain', code.text);
  event.preventDefault();
}

/** Picks the line of a gutter. Shift, like a drag, extends the pick on its side. */
function pickFromGutter(gutter: HTMLElement, file: string, extend: boolean): void {
  const from = extend && pick.value?.file === file ? pick.value.lines : undefined;
  const side = from?.side ?? sideOf(gutter);
  const row = closest(gutter, '.diff-row')?.querySelector<HTMLElement>(`[data-${side}]`);
  const head = lineOf(row ?? undefined, side);
  if (head) pickLines(file, { side, anchor: from?.anchor ?? head, head, by: 'gutter' });
}

/** Picking by the gutter, selecting and copying, in all of the diffs. Returns how to stop. */
export function watchPointer(view: HTMLElement): () => void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let isDragging = false;

  const onDown = (event: PointerEvent): void => {
    stopSettling();
    const { target, button, shiftKey } = event;
    if (button !== 0 || closest(target, '.action-bar')) return;
    const [gutter, text] = [closest(target, '.gutter'), closest(target, '.line-text')];
    const file = fileAt(target);
    isPressing.value = true;
    if (!closest(target, '.card')) activeCard.value = undefined;
    if (gutter && file !== undefined) {
      event.preventDefault();
      getSelection()?.removeAllRanges();
      isDragging = true;
      pickFromGutter(gutter, file, shiftKey);
      const lines = pick.value?.lines;
      if (lines) lineElement(file, lines.side, lines.head)?.focus({ preventScroll: true });
    } else if (!shiftKey) {
      // The style sheet then keeps the selection out of the other column.
      view.dataset.selecting = text ? sideOf(text) : '';
      pickFile(file);
    }
  };
  const onMove = ({ clientX, clientY }: PointerEvent): void => {
    const row = isDragging && closest(document.elementFromPoint(clientX, clientY), '.diff-row');
    const file = pick.value?.file;
    if (row && file !== undefined && fileAt(row) === file) pickFromGutter(row, file, true);
  };
  /** A plain click on a line leaves the keys there. */
  const onClick = ({ target }: MouseEvent): void => {
    const [text, file] = [closest(target, '.line-text'), fileAt(target)];
    const head = text && lineOf(text, sideOf(text));
    if (head && file !== undefined && getSelection()?.isCollapsed)
      pickLines(file, { side: sideOf(text), anchor: head, head, by: 'keys' });
  };

  view.addEventListener('pointerdown', onDown, options);
  view.addEventListener('pointermove', onMove, options);
  view.addEventListener('click', onClick, options);
  view.addEventListener('wheel', stopSettling, { ...options, passive: true });
  for (const type of ['pointerup', 'pointercancel', 'blur'])
    addEventListener(type, () => (isPressing.value = isDragging = false), options);
  document.addEventListener('selectionchange', readSelection, options);
  document.addEventListener('copy', copyCode, options);
  return () => listening.abort();
}
