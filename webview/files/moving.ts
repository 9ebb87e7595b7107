import { startsHunk, type DiffRow, type LinesRow } from '../../src/core/files/diff-rows';
import { linesLabel } from '../comments/card';
import { cardElement } from '../comments/cards';
import { rendered } from '../document/scrolling';
import { activateCard, activeCard } from '../state/layout';
import { announcement, showToast } from '../state/notices';
import { codeCards, fileIndexes, files, isListed, type CodeCard } from './cards';
import {
  fileAt,
  fileElement,
  firstInView,
  isInView,
  lineElement,
  lineOf,
  scroller,
  settle,
  sideOf,
  stopSettling,
} from './dom';
import { modelOf, showsList } from './model';
import { pick, pickFile, pickLines, rangeOf, type FilePick, type PickedLines } from './picking';

type Step = 1 | -1;

/** A file's heading stays at the top of the view, and covers about this much. */
const HEADING_PX = 40;

function elementOf({ file, lines }: FilePick): HTMLElement | null | undefined {
  return lines ? lineElement(file, lines.side, lines.head) : fileElement(file);
}

export function focusPick(): void {
  ((pick.value && elementOf(pick.value)) ?? scroller())?.focus({ preventScroll: true });
}

/** The picked file if it is in sight, or else the first that is. */
export function currentFile(): string | undefined {
  const picked = pick.value?.file;
  if (picked !== undefined && isInView(fileElement(picked))) return picked;
  return fileAt(firstInView('[data-file]', HEADING_PX / 2) ?? null);
}

export async function goToFile(file: string): Promise<void> {
  showsList.value = false;
  activeCard.value = undefined;
  pickFile(file);
  await rendered();
  focusPick();
  settle(() => fileElement(file)?.scrollIntoView({ block: 'start' }));
}

async function goToRow(file: string, row: LinesRow, extended?: PickedLines): Promise<void> {
  const side = extended?.side ?? (row.new ? 'new' : 'old');
  const head = row[side] ?? 1;
  stopSettling();
  getSelection()?.removeAllRanges();
  activeCard.value = undefined;
  pickLines(file, { side, anchor: extended?.anchor ?? head, head, by: 'keys' });
  const state = row.hunk ? { old: ', removed', new: ', added' }[side] : '';
  announcement.value = extended
    ? linesLabel(rangeOf({ ...extended, head }))
    : `Line ${head}${state}`;
  if (!lineElement(file, side, head)) await rendered();
  focusPick();
  lineElement(file, side, head)?.scrollIntoView({ block: 'nearest' });
}

/** The index of the picked row. The file's heading comes before its rows, at -1. */
function pickedIndex(rows: DiffRow[], lines: PickedLines | undefined): number {
  return lines
    ? rows.findIndex((row) => row.type === 'lines' && row[lines.side] === lines.head)
    : -1;
}

function rowBeyond(
  rows: DiffRow[],
  from: number,
  step: Step,
  fits: (row: LinesRow) => boolean,
): LinesRow | undefined {
  for (let index = from + step; index >= 0 && index < rows.length; index += step) {
    const row = rows[index];
    if (row?.type === 'lines' && fits(row)) return row;
  }
  return undefined;
}

async function rowsOf(file: string): Promise<DiffRow[]> {
  const model = modelOf(file);
  await model.read();
  return model.unifiedRows.value;
}

function fileBeyond(file: string, step: Step): string | undefined {
  return files.value[(fileIndexes.value.get(file) ?? 0) + step]?.file;
}

async function pickFirstInView(): Promise<void> {
  const text = firstInView('.line-text', HEADING_PX);
  const file = currentFile();
  if (file === undefined) return;
  if (!text || fileAt(text) !== file) return goToFile(file);
  const side = sideOf(text);
  const row = rowBeyond(await rowsOf(file), -1, 1, (each) => each[side] === lineOf(text, side));
  if (row) await goToRow(file, row);
}

/** Goes to the next or previous line, and by way of its heading into the next file. */
export async function moveLine(step: Step, extend: boolean): Promise<void> {
  const from = pick.value;
  if (!from || !isInView(elementOf(from))) return pickFirstInView();
  const { file, lines } = from;
  const extended = extend ? lines : undefined;
  const rows = await rowsOf(file);
  const fits = (row: LinesRow): boolean => !extended || row[extended.side] !== undefined;
  const row = rowBeyond(rows, pickedIndex(rows, lines), step, fits);
  if (row) return goToRow(file, row, extended);
  const next = step < 0 && lines ? file : fileBeyond(file, step);
  if (extended || next === undefined) return;
  const above = step < 0 && !lines ? await rowsOf(next) : [];
  const last = rowBeyond(above, above.length, -1, fits);
  if (last) return goToRow(next, last);
  pickFile(next);
  await rendered();
  focusPick();
  fileElement(next)?.querySelector('header')?.scrollIntoView({ block: 'nearest' });
}

export async function moveToHunk(step: Step): Promise<void> {
  const first = currentFile();
  for (let file = first; file !== undefined; file = fileBeyond(file, step)) {
    const rows = await rowsOf(file);
    const lines = pick.value?.file === file ? pick.value.lines : undefined;
    const from = file === first || step > 0 ? pickedIndex(rows, lines) : rows.length;
    const row = rowBeyond(rows, from, step, startsHunk);
    if (!row) continue;
    await goToRow(file, row);
    return settle(() => (pick.value && elementOf(pick.value))?.scrollIntoView({ block: 'center' }));
  }
  showToast({ text: `There are no more changes ${step > 0 ? 'below' : 'above'}.` });
}

export async function moveToUnviewed(step: Step): Promise<void> {
  const list = files.value;
  const from = fileIndexes.value.get(currentFile() ?? '') ?? 0;
  // Until something is picked, the file in sight has not been gone to.
  const skipped = pick.value || step < 0 ? 1 : 0;
  const next = list
    .map((_, count) => list.at((from + step * (count + skipped)) % list.length))
    .find((entry) => entry?.viewed === false);
  if (!next) return showToast({ text: 'Every file is viewed.' });
  modelOf(next.file).setFolded(false);
  await goToFile(next.file);
}

async function focusCard(id: string): Promise<void> {
  activateCard(id);
  await rendered();
  cardElement(id)?.focus({ preventScroll: true });
  settle(() => cardElement(id)?.scrollIntoView({ block: 'center' }));
}

/** Shows a card among the files: on its lines, if it has any there. */
export async function goToCard({ id, file }: CodeCard): Promise<void> {
  showsList.value = false;
  activateCard(id);
  pickFile(file);
  if (isListed(file)) {
    const model = modelOf(file);
    model.setFolded(false);
    model.wantsLarge.value = true;
    await model.read();
    if (activeCard.value !== id) return;
    const { spot } = model.placedCards.value.find(({ card }) => card.id === id) ?? {};
    if (spot)
      pickLines(file, { side: spot.side, anchor: spot.endLine, head: spot.endLine, by: 'keys' });
  }
  await focusCard(id);
}

export async function moveToCard(step: Step): Promise<void> {
  const list = codeCards.value;
  const index = list.findIndex(({ id }) => id === activeCard.value);
  const next = list.at(index < 0 ? Math.min(0, step) : (index + step) % list.length);
  if (!next) showToast({ text: 'There are no comments yet. Click a line number to add one.' });
  else await (showsList.value ? focusCard(next.id) : goToCard(next));
}
