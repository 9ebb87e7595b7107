import { withoutControls } from '../text/words';

/** HTML allows no control characters, and a page may be printed in a terminal. */
export function escapeHtml(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
