import { SIZE_LIMITS } from '../../core/limits';
import { editsForMarks, ownStatus, readMarks, type Marks } from '../../core/planc/marks';
import { applyLineEdits, type LineEdit } from '../../core/text/line-edits';
import { statFile } from '../../workspace/file-state';
import {
  readContent,
  reversed,
  writeFiles,
  type FileWrite,
  type Written,
} from '../../workspace/write-files';
import { lineEditOf } from '../../workspace/write-text';

/** Bookkeeping is no news, so a plan keeps its place in the list. */
const QUIETLY = { keepsDate: true };

export function editPlan(file: string, editsFor: (text: string) => LineEdit[]): Written {
  return writeFiles([lineEditOf(file, editsFor)], QUIETLY);
}

/**
 * `change` gets the marks that the file has now, which a list may not show yet. `replaced` is a status
 * in the plan's own words that had to give way.
 */
export function markPlan(
  file: string,
  change: (marks: Marks) => Partial<Marks>,
): Written & { replaced?: string } {
  let replaced: string | undefined;
  const written = editPlan(file, (text) => {
    const marks = readMarks(text);
    const edits = editsForMarks(text, { ...marks, ...change(marks) });
    if (ownStatus(applyLineEdits(text, edits)) === undefined) replaced = ownStatus(text);
    return edits;
  });
  return { ...written, replaced };
}

/** `undefined` if no copy can be kept: of a link, or of a file past the document limit. */
export function deletionOf(file: string): FileWrite | undefined {
  const state = statFile(file);
  if (state?.size === undefined || state.mode === 'link' || state.size > SIZE_LIMITS.document)
    return undefined;
  return { file, before: readContent(file), after: null };
}

/** Gives the bytes back, unless someone has written the file since. */
export function undoPlanChange(write: FileWrite): Written {
  return writeFiles(reversed([write]), QUIETLY);
}
