import type { LineRange } from '../text/lines';

/** As GitHub calls the text before a pull request, and after it. */
export type DiffSide = 'LEFT' | 'RIGHT';

/** One line of a diff, with its number on each side that has it. */
export interface Row extends Partial<Record<DiffSide, number>> {
  text: string;
}

export type Hunk = Row[];

/** A header could claim any line, and an excerpt is padded up to it. */
const MOST_LINES = 2_000_000;

/** Reads a unified diff's hunks. The last may be cut short, as a comment's is at its line. */
export function readPatch(patch: string): Hunk[] {
  const hunks: Hunk[] = [];
  let [left, right] = [0, 0];
  for (const line of patch.split('\n')) {
    const header = /^@@ -(\d+)(?:,\d+)? \+(\d+)(?:,\d+)? @@/.exec(line);
    if (header) {
      [left, right] = [Number(header[1]), Number(header[2])];
      if (Math.max(left, right) > MOST_LINES) break;
      hunks.push([]);
    } else if (/^[-+ ]/.test(line)) {
      hunks.at(-1)?.push({
        text: line.slice(1).replace(/^\ufeff|\r/g, ''),
        LEFT: line.startsWith('+') ? undefined : left++,
        RIGHT: line.startsWith('-') ? undefined : right++,
      });
    }
  }
  return hunks;
}

/** The rows of some lines of one side, if one hunk has them all. GitHub takes a comment on no others. */
export function rowsAt(
  hunks: readonly Hunk[],
  side: DiffSide,
  { startLine, endLine }: LineRange,
): Row[] | undefined {
  const isWanted = ({ [side]: line = 0 }: Row): boolean => line >= startLine && line <= endLine;
  return hunks
    .map((hunk) => hunk.filter(isWanted))
    .find(({ length }) => length > 0 && length === endLine - startLine + 1);
}

/** What a diff shows of one side, each line at its own number and the rest left empty. */
export function excerptOf(hunks: readonly Hunk[], side: DiffSide): string {
  const lines: string[] = [];
  for (const { [side]: line, text } of hunks.flat()) if (line) lines[line - 1] = text;
  return `${lines.join('\n')}\n`;
}

/** Only ASCII is compared: a diff of a file that is not UTF-8 has the other characters garbled. */
export function readsAs(rows: readonly Row[], text: string): boolean {
  const plain = (words: string): string => words.replace(/[^\n -~]/g, '');
  const shown = rows.map((row) => row.text).join('\n');
  const isGarbled = shown.includes('\ufffd');
  // In a two-byte code page, even what is left of a character can be ASCII.
  return isGarbled ? rows.length === text.split('\n').length : plain(shown) === plain(text);
}
