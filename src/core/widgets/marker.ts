/** A quick test that spares most documents the parsers. */
export function mayHaveWidgets(text: string): boolean {
  return /(?:```|~~~)[ \t]*(?:signoff|htmd)|:::[ \t]*question/i.test(text);
}
