/** A slip of the Option key, a paste from the web or an input method gives these for a space. */
const ODD_SPACE_AFTER_MARKER = /^([ \t>]*(?:#{1,6}|[-+]|\d{1,9}[.)]))[\u00a0\u202f\u3000]/gm;

/** The text, at the same length, with a plain space after each heading's and list item's marker. */
export function withPlainMarkers(text: string): string {
  return text.replace(ODD_SPACE_AFTER_MARKER, '$1 ');
}
