import { pathIn } from '../../src/core/checklist/coverage';
import { OVERALL } from '../../src/core/checklist/keys';
import type { Check, Result } from '../../src/core/checklist/model';
import type { CheckTarget } from '../../src/core/protocol';
import { storeImage } from '../comments/attachments';
import { rendered, reveal } from '../document/scrolling';
import { VERDICT_KEY } from '../shell/shortcuts';
import { call } from '../state/host';
import { announcement, attempt, showToast } from '../state/notices';
import { chosenFile, review } from '../state/review';
import { chooseTab } from '../state/tabs';
import { hasEditors } from '../transport';
import {
  activeCheck,
  allChecks,
  answer,
  change,
  narrowTo,
  noting,
  shownChecks,
  showsCoverage,
  stateOf,
  view,
} from './model';

const LONGEST_WAIT_MS = 5000;

/**
 * The tab, and a widget's view, may still be on their way. This resolves in the task that draws
 * the element: a timer would let keys in first, which would act as shortcuts.
 */
function appeared(selector: string): Promise<HTMLElement | null> {
  const find = (): HTMLElement | null => document.querySelector(selector);
  return new Promise((resolve) => {
    const end = (): void => {
      observer.disconnect();
      clearTimeout(deadline);
      resolve(find());
    };
    const observer = new MutationObserver(() => find() && end());
    const deadline = setTimeout(end, LONGEST_WAIT_MS);
    observer.observe(document.body, { childList: true, subtree: true });
    if (find()) end();
  });
}

/** Every element with `data-check` has its id after a sign, as the overall notes' is empty. */
export const checkAttribute = (id: string): string => `#${id}`;
const selectorOf = (id: string): string => `[data-check="${CSS.escape(checkAttribute(id))}"]`;

/** The keyboard moves at once where it can, as the next key may already be on its way. */
function focusOn(selector: string, shown = selector): void {
  const focus = (): void => {
    document.querySelector<HTMLElement>(selector)?.focus({ preventScroll: true });
    document.querySelector(shown)?.scrollIntoView({ block: 'nearest' });
  };
  if (document.querySelector(selector)) focus();
  else attempt(appeared(selector).then(focus));
}

function goTo(id: string): void {
  showsCoverage.value = false;
  activeCheck.value = id;
  focusOn(selectorOf(id));
}

export function focusChecklist(): void {
  const active = activeCheck.value;
  const row = active === undefined ? null : document.querySelector(selectorOf(active));
  ((row ?? document.querySelector('.checks-scroller')) as HTMLElement | null)?.focus({
    preventScroll: true,
  });
}

export function step(by: 1 | -1): void {
  const checks = shownChecks.value;
  const at = checks.findIndex(({ id }) => id === activeCheck.value);
  const next = at < 0 ? checks.at(by > 0 ? 0 : -1) : checks[at + by];
  if (next) goTo(next.id);
}

/** The first open one from `offset` places after the active check on, and round again. */
function nextOpen(checks: Check[], offset: 0 | 1): Check | undefined {
  const at = checks.findIndex(({ id }) => id === activeCheck.value);
  const from = at < 0 ? 0 : at + offset;
  return [...checks.slice(from), ...checks.slice(0, from)].find(({ id }) => stateOf(id) === 'open');
}

export function goToNextOpen(): void {
  const next = nextOpen(shownChecks.value, 1);
  if (next) goTo(next.id);
  else showToast({ text: `No check here is open. ${VERDICT_KEY} goes to the verdict.` });
}

/** For the status bar and the warning, which must get there whatever is on show. */
export async function goToCheck({ widget, isCritical }: CheckTarget): Promise<void> {
  // The page may have only just had its first snapshot.
  await rendered();
  chooseTab(widget ? 'documents' : 'checklist');
  if (widget) {
    chosenFile.value = widget.file;
    await rendered();
    await reveal(widget);
    const open = await appeared('.ticks input:not(:checked)');
    open?.focus();
    return open?.scrollIntoView({ block: 'center' });
  }
  const checks = allChecks.value.filter(({ critical }) => critical || !isCritical);
  const next = nextOpen(checks, 0) ?? checks.find(({ id }) => stateOf(id) === 'failed');
  narrowTo({ filter: 'all', query: '' });
  if (next) goTo(next.id);
}

export function openNote(id: string): void {
  showsCoverage.value = false;
  if (id !== OVERALL) noting.value = new Set(noting.value).add(id);
  focusOn(`${selectorOf(id)} textarea`);
}

/** The same result again takes it back. Returns the result that the check has now. */
export function mark({ id, check }: Check, result: Result): Result | undefined {
  const choice = stateOf(id) === result ? undefined : result;
  activeCheck.value = id;
  change(id, { choice });
  announcement.value = `${check}: ${choice ?? 'open'}`;
  if (choice === 'failed') openNote(id);
  return choice;
}

/** For a key: a failure wants its note, and anything else goes on to the next open check. */
export function markAndGoOn(item: Check, result: Result): void {
  const choice = mark(item, result);
  const next = choice && choice !== 'failed' && nextOpen(shownChecks.value, 1);
  if (next) goTo(next.id);
}

export async function attach(id: string, files: File[]): Promise<void> {
  for (const file of files) {
    const name = await storeImage(file);
    change(id, { images: [...new Set([...(answer.value.get(id)?.images ?? []), name])] });
  }
}

export function detach(id: string, name: string): void {
  const before = answer.value.get(id)?.images ?? [];
  const images = before.filter((other) => other !== name);
  change(id, { images: images.length > 0 ? images : undefined });
  showToast({ text: 'Image removed.', undo: () => change(id, { images: before }) });
}

export function pasteInto(id: string, event: ClipboardEvent): void {
  const images = [...(event.clipboardData?.files ?? [])].filter(({ type }) =>
    type.startsWith('image/'),
  );
  if (images.length === 0) return;
  event.preventDefault();
  attempt(attach(id, images));
}

/** Its diff if it is among the changes, and otherwise the file. */
export function openFile(path: string): void {
  const root = view.value?.root ?? '';
  const changed = review.value.changes?.files.find(({ file }) => pathIn(root, file) === path);
  const href = path.replace(/[%#?]/g, encodeURIComponent);
  if (!changed) attempt(call('openLink', { file: '', href }));
  else attempt(hasEditors() ? call('openChange', { file: changed.file }) : showDiff(changed.file));
}

async function showDiff(file: string): Promise<void> {
  const [{ goToFile }] = await Promise.all([import('../files/moving'), import('../files/tab')]);
  chooseTab('changes');
  await goToFile(file);
}
