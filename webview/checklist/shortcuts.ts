import { OVERALL } from '../../src/core/checklist/keys';
import type { Check, Result } from '../../src/core/checklist/model';
import { SHELL_SHORTCUTS } from '../shell/shortcuts';
import { undo } from '../state/notices';
import type { TabKeyboard } from '../state/tabs';
import { focusChecklist, goToNextOpen, markAndGoOn, openFile, openNote, step } from './actions';
import {
  activeCheck,
  filter,
  FILTERS,
  narrowTo,
  shownChecks,
  showsCoverage,
  toggleFold,
} from './model';

/** With no check in sight to act on, the key only picks one: nothing is marked unseen. */
const onActive = (run: (item: Check) => void) => (): void => {
  const item = shownChecks.value.find(({ id }) => id === activeCheck.value);
  if (item && !showsCoverage.value) run(item);
  else goToNextOpen();
};

const marking = (result: Result): (() => void) => onActive((item) => markAndGoOn(item, result));

function nextFilter(): void {
  narrowTo({ filter: FILTERS[(FILTERS.indexOf(filter.value) + 1) % FILTERS.length] });
}

const shortcuts: TabKeyboard['shortcuts'] = {
  Pick: [
    { keys: { j: () => step(1), k: () => step(-1) }, does: 'Next or previous check' },
    { keys: { n: goToNextOpen }, does: 'Next open check' },
    {
      keys: { '/': () => document.querySelector<HTMLElement>('.checks-search')?.focus() },
      does: 'Search',
    },
    { keys: { l: nextFilter }, does: 'Next filter' },
  ],
  Mark: [
    { keys: { p: marking('passed') }, does: 'Passed, and go on' },
    { keys: { f: marking('failed') }, does: 'Failed, and write what happened' },
    { keys: { s: marking('skipped') }, does: 'Skipped, and go on' },
    { keys: { c: onActive(({ id }) => openNote(id)) }, does: 'Note; paste a screenshot into it' },
    { keys: { g: () => openNote(OVERALL) }, does: 'Overall notes' },
    { keys: { u: undo }, does: 'Undo the removal of an image' },
  ],
  Show: [
    { keys: { o: onActive(({ id }) => toggleFold(id)) }, does: 'Fold or open its steps' },
    {
      keys: { '.': onActive(({ files: [first] }) => first !== undefined && openFile(first)) },
      does: "Its first file's diff",
    },
    {
      keys: { v: () => void (showsCoverage.value = !showsCoverage.value) },
      does: 'Coverage, or the checks',
    },
    ...SHELL_SHORTCUTS,
  ],
};

function escape(): void {
  narrowTo({ filter: 'all', query: '' });
  focusChecklist();
}

export const KEYBOARD: TabKeyboard = { shortcuts, escape, focus: focusChecklist };
