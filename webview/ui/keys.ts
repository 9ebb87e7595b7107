/** What the key that goes with Enter and F is called on this keyboard. */
export const COMMAND_KEY = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl';
