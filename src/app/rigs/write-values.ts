import { changesBetween } from '../../core/diff';
import { SignoffError } from '../../core/errors';
import type { Declaration } from '../../core/rigs/changes';
import { splitLines, type LineEdit } from '../../core/text/line-edits';
import { countOf } from '../../core/text/words';
import { canonicalPath, innermostFolder } from '../../workspace/paths';
import { withRescued, writeFiles } from '../../workspace/write-files';
import { lineEditOf } from '../../workspace/write-text';
import type { SpanEdit } from './value-edits';
import { editsFor, type TunedRule } from './write-back';

export interface StyleSheet {
  file: string;
  /** As the rig spells it. */
  name: string;
  declarations: Declaration[];
}

/** The files that declarations belong in. A rig is untrusted, so each must be in one of `folders`. */
export function styleSheetsOf(
  declarations: Declaration[],
  root: string,
  folders: readonly string[],
): StyleSheet[] {
  const sheets = new Map<string, StyleSheet>();
  for (const declaration of declarations) {
    const name = declaration.file;
    const file = canonicalPath(name, root);
    if (innermostFolder([root, ...folders], file) === undefined)
      throw new SignoffError(
        'conflict',
        `Nothing was written, as ${name} is outside the workspace.`,
      );
    const sheet = sheets.get(file) ?? { file, name, declarations: [] };
    sheet.declarations.push(declaration);
    sheets.set(file, sheet);
  }
  return [...sheets.values()];
}

/** Writes all of the values or none, and says what it did. */
export function writeValues(sheets: StyleSheet[], rig: TunedRule): string {
  let count = 0;
  const writes = sheets.map(({ file, name, declarations }) =>
    lineEditOf(
      file,
      (text) => {
        const edits = editsFor(text, name, declarations, rig);
        count += edits.length;
        return asLineEdits(text, edits.flat());
      },
      name,
    ),
  );
  const written = writeFiles(writes);
  const names = sheets
    .filter(({ file }) => written.writes.some((write) => write.file === file))
    .map(({ name }) => name);
  if (names.length === 0) return 'Nothing was written, as these values are there already.';
  return withRescued(
    `Wrote ${countOf(count, 'value')} to ${names.join(', ')}. Undo in its editor takes that back.`,
    written,
  );
}

function asLineEdits(text: string, edits: SpanEdit[]): LineEdit[] {
  const sorted = edits.toSorted((a, b) => a.start - b.start);
  if (sorted.some(({ start }, at) => start < (sorted[at - 1]?.end ?? 0)))
    throw new SignoffError('conflict', 'Nothing was written, as the rig sets one value twice.');
  const edited = splitLines(
    sorted.reduceRight(
      (css, edit) => css.slice(0, edit.start) + edit.text + css.slice(edit.end),
      text,
    ),
  );
  return changesBetween(splitLines(text), edited).map(({ before, beforeEnd, after, afterEnd }) => ({
    at: before,
    remove: beforeEnd - before,
    insert: edited.slice(after, afterEnd),
  }));
}
