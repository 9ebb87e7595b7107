/** Replaces `remove` whole lines from the index `at`, which counts from 0. */
export interface LineEdit {
  at: number;
  remove: number;
  insert: string[];
}

/** The lines of an LF text. A final line end closes the last line; it does not start another. */
export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

/** Edits all refer to the lines as given, and do not overlap. `make` builds each new line. */
export function spliceLines<Line>(
  lines: readonly Line[],
  edits: readonly LineEdit[],
  make: (text: string, at: number) => Line,
): Line[] {
  const parts: Line[][] = [];
  let next = 0;
  for (const { at, remove, insert } of edits.toSorted(
    (a, b) => a.at - b.at || a.remove - b.remove,
  )) {
    parts.push(
      lines.slice(next, at),
      insert.map((text) => make(text, at)),
    );
    next = at + remove;
  }
  return [...parts, lines.slice(next)].flat();
}

/** A text that had no final line end gets none. */
export function applyLineEdits(text: string, edits: readonly LineEdit[]): string {
  const lines = spliceLines(splitLines(text), edits, (line) => line);
  const isOpenEnded = text !== '' && !text.endsWith('\n');
  return isOpenEnded ? lines.join('\n') : lines.map((line) => `${line}\n`).join('');
}
