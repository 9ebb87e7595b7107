/** What the key that goes with Enter and F is called on this keyboard. */
export const COMMAND_KEY =
  'document' in globalThis && navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';

/** Matches what takes typed keys for itself. */
export const FIELD = 'input:not([type=checkbox], [type=radio]), textarea, select';
