import { TYPING_PAUSE_MS, type KeyboardUse } from '../src/core/keyboard-use';
import { FIELD } from './ui/keys';

/** Calls `tell` whenever the use of the keyboard changes. */
export function watchKeyboardUse(tell: (use: KeyboardUse) => void): void {
  let told: KeyboardUse | undefined;
  let pause: number | undefined;
  const look = (): void => {
    // An agent's page keeps to itself whether one of its fields has the caret.
    const isInBox = document.activeElement?.matches(`${FIELD}, iframe`);
    const isTyping = isInBox === true || pause !== undefined;
    const use = isTyping ? 'typing' : document.hasFocus() ? 'reading' : 'elsewhere';
    if (use !== told) tell((told = use));
  };
  const endPause = (): void => {
    clearTimeout(pause);
    pause = undefined;
    // The focus moves after the event that announces it.
    setTimeout(look);
  };
  const onKey = (): void => {
    clearTimeout(pause);
    pause = setTimeout(endPause, TYPING_PAUSE_MS);
    look();
  };
  addEventListener('keydown', onKey, true);
  addEventListener('pointerdown', endPause, true);
  addEventListener('blur', endPause);
  for (const type of ['focus', 'focusin', 'focusout'])
    addEventListener(type, () => setTimeout(look));
  look();
}
