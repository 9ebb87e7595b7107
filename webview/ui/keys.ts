/** What the key that goes with Enter and F is called on this keyboard. */
export const COMMAND_KEY =
  'document' in globalThis && navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
