export interface Excerpt {
  id: string;
  code: string;
  start_line: number;
  diff?: boolean;
}

export interface Row {
  /** Of its entry in the answer. */
  id: string;
  /** Every row takes one, a removed row too. */
  number: number;
  change?: 'added' | 'removed';
  /** Without a diff's sign. */
  text: string;
}

/** A landmark's words are in the id of each row that goes by it. */
const LONGEST_LANDMARK = 500;

const DIFF_HEADER = /^(?:@@ |\\ |diff |index |(?:---|\+\+\+) (?:[ab]\/|\/dev\/null))/;

/** Besides a unified diff there is htmd's, in which a sign counts only before a space. */
function withoutSigns(lines: string[]): Pick<Row, 'change' | 'text'>[] {
  const isUnified = lines.every((line) => /^[ +-]|^$/.test(line) || DIFF_HEADER.test(line));
  const sign = isUnified ? /^[ +-]/ : /^[+-](?: |$)/;
  return lines.map((line) => {
    const [mark = ''] = DIFF_HEADER.test(line) ? [] : (sign.exec(line) ?? []);
    const change = mark.startsWith('+') ? 'added' : mark.startsWith('-') ? 'removed' : undefined;
    return { change, text: line.slice(mark.length) };
  });
}

/**
 * A row is known by its text and not by its number, so that a comment moves with it in a revision.
 * One whose text is repeated, as `}` is, goes by its distance below the last that is not.
 */
export function rowsOf({ id, code, start_line: first, diff }: Excerpt): Row[] {
  const lines = code.split('\n');
  const uses = new Map<string, number>();
  for (const line of lines) uses.set(line.trim(), (uses.get(line.trim()) ?? 0) + 1);
  let landmark = { words: '', index: -1 };
  return (diff ? withoutSigns(lines) : lines.map((text) => ({ text }))).map((row, index) => {
    const words = lines[index]?.trim() ?? '';
    const isUnique = words !== '' && uses.get(words) === 1;
    if (isUnique && words.length <= LONGEST_LANDMARK) landmark = { words, index };
    const place = isUnique ? [] : [landmark.words, index - landmark.index];
    return { ...row, number: first + index, id: JSON.stringify([id, words, ...place]) };
  });
}

/** The id of the entry for a note on a whole file. */
export const fileEntry = ({ id }: Excerpt): string => JSON.stringify([id]);
