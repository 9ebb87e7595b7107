import { THREAD_KINDS } from '../../src/core/events';
import type { Ruling, ThreadKind } from '../../src/core/model';
import type { ThreadView } from '../../src/core/view';
import { stepChange } from '../changes/compare-bar';
import { togglePlanCheck } from '../check/plan-check';
import { askNow, deleteThread, rule, sendAgain, stepCard, toggleResolved } from '../comments/cards';
import { KIND_KEYS } from '../comments/kinds';
import { commentOnReview } from '../comments/margin';
import { attachHere, beginReattaching, reattaching } from '../comments/reattach';
import { openFind } from '../document/find';
import {
  clearSelection,
  focusDocument,
  movePick,
  pick,
  selection,
  selectWord,
  startThread,
} from '../document/picking';
import { toggleChanges } from '../state/comparison';
import { openDraft } from '../state/drafts';
import { activeCard, closeOutlineOverlay, showsHelp, toggleOutline } from '../state/layout';
import { attempt, showToast, undo } from '../state/notices';
import { review } from '../state/review';
import { isOnDocumentTab, tabKeyboard, type Shortcut } from '../state/tabs';
import { COMMAND_KEY, FIELD } from '../ui/keys';
import { togglePreview } from './preview';
import { openInEditor, toggleSource } from './toolbar';

const SAYING: Record<ThreadKind, string> = {
  comment: 'Comment',
  replace: 'Replace the text',
  insert: 'Insert after it',
  delete: 'Delete it',
  explain: 'Ask to explain',
  concern: 'Raise a concern',
};

const move =
  (step: 1 | -1, extend = false) =>
  (): void =>
    attempt(movePick(step, extend));

const onActiveThread = (run: (thread: ThreadView) => void) => (): void => {
  const thread = review.value.threads.find(({ id }) => id === activeCard.value);
  if (thread) run(thread);
};

const ruling = (chosen: Ruling): (() => void) => onActiveThread((thread) => rule(thread, chosen));

/** What every tab can do to its active thread. `attach` puts a thread on what is picked there. */
export function threadShortcuts(attach: () => void): Shortcut[] {
  const reattach = (): void =>
    reattaching.value ? attach() : onActiveThread(({ id }) => beginReattaching(id))();
  return [
    {
      keys: { a: onActiveThread(({ id }) => openDraft({ type: 'reply', thread: id })) },
      does: 'Reply',
    },
    { keys: { x: onActiveThread(toggleResolved) }, does: 'Resolve or reopen' },
    { keys: { t: onActiveThread(sendAgain) }, does: 'Send it again' },
    { keys: { m: reattach }, does: 'Re-attach it to other text: select that, and press again' },
    { keys: { Delete: onActiveThread(deleteThread) }, does: 'Delete the thread' },
    { keys: { y: onActiveThread(askNow) }, does: 'Ask the model now' },
    {
      keys: {
        A: ruling('accepted'),
        R: ruling('rejected'),
        V: ruling('revised'),
        Q: ruling('questioned'),
      },
      does: 'Accept, reject, revise or question a finding',
    },
    { keys: { u: undo }, does: 'Undo a deletion or a revert' },
  ];
}

/** Not a letter: in words typed outside a box, the next space would press the button. */
export const VERDICT_KEY = `${COMMAND_KEY}+Enter`;

/** The first button is Request changes, so that no run of Enters approves. */
export function focusVerdicts(): void {
  const button = document.querySelector<HTMLElement>('.verdicts vscode-button');
  button?.focus();
  if (document.activeElement !== button) showToast({ text: 'There is nothing to decide now.' });
}

export const SHELL_SHORTCUTS: Shortcut[] = [
  { keys: { [VERDICT_KEY]: focusVerdicts }, does: 'Go to the verdict buttons' },
  { keys: { w: togglePreview }, does: 'What the agent will get' },
  { keys: { '?': () => void (showsHelp.value = true) }, does: 'These keys' },
];

/** No key gives a verdict: that takes a button. */
const DOCUMENT_SHORTCUTS: Record<string, Shortcut[]> = {
  Pick: [
    { keys: { j: move(1), k: move(-1) }, does: 'Next or previous block' },
    { keys: { J: move(1, true), K: move(-1, true) }, does: 'Extend over blocks or lines' },
    {
      keys: { v: () => selectWord(1), b: () => selectWord(-1) },
      does: 'Select the next or previous word; Shift and the arrows extend',
    },
    { keys: { '/': openFind }, does: 'Find; Escape leaves the match selected' },
  ],
  Say: [
    ...THREAD_KINDS.map((kind) => ({
      keys: { [KIND_KEYS[kind]]: (): void => startThread(kind) },
      does: SAYING[kind],
    })),
    { keys: { g: commentOnReview }, does: 'Comment on the whole review' },
  ],
  Threads: [
    { keys: { n: () => stepCard(1), p: () => stepCard(-1) }, does: 'Next or previous thread' },
    ...threadShortcuts(attachHere),
  ],
  Show: [
    {
      keys: { h: () => attempt(toggleChanges()) },
      does: 'Compare rounds, or show the whole document',
    },
    {
      keys: { ']': () => attempt(stepChange(1)), '[': () => attempt(stepChange(-1)) },
      does: 'Next or previous change',
    },
    { keys: { f: togglePlanCheck }, does: 'Plan check: its files, and hints' },
    { keys: { o: toggleOutline }, does: 'Outline' },
    { keys: { s: toggleSource }, does: 'Source, to pick exact lines' },
    { keys: { '.': openInEditor }, does: 'The file in the editor' },
    ...SHELL_SHORTCUTS,
  ],
};

function escape(): void {
  if (!selection.value) pick.value = reattaching.value = undefined;
  clearSelection();
  closeOutlineOverlay();
  activeCard.value = undefined;
  focusDocument();
}

/** Those of the tab on show, by group. */
export function currentShortcuts(): Record<string, Shortcut[]> {
  if (isOnDocumentTab.value) return DOCUMENT_SHORTCUTS;
  return tabKeyboard.value?.shortcuts ?? { Show: SHELL_SHORTCUTS };
}

function actionOf(key: string): (() => void) | undefined {
  if (key === 'Escape') return isOnDocumentTab.value ? escape : tabKeyboard.value?.escape;
  const shortcuts = Object.values(currentShortcuts()).flat();
  return shortcuts.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key];
}

function actionFor(event: KeyboardEvent): (() => void) | undefined {
  if (event.isComposing || showsHelp.value) return undefined;
  // AltGr, which types `/` and `?` on many keyboards, is reported as Ctrl and Alt on Windows.
  const isModified =
    (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
  const isInField = (event.target as HTMLElement).matches(FIELD);
  if (!isModified) return isInField ? undefined : actionOf(event.key);
  if (event.altKey || event.shiftKey) return undefined;
  if (event.key.toLowerCase() === 'f' && isOnDocumentTab.value) return openFind;
  // The same keys close a box, and may still be held down.
  return event.key === 'Enter' && !isInField && !event.repeat ? actionOf(VERDICT_KEY) : undefined;
}

export function handleKey(event: KeyboardEvent): void {
  const action = actionFor(event);
  if (!action) return;
  event.preventDefault();
  // VS Code would otherwise act on the key as well.
  event.stopPropagation();
  action();
}
