import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../core/errors';
import { checkSize } from '../core/limits';
import type { LineEdit } from '../core/text/line-edits';
import { editBytes } from './edit-bytes';
import { statFile } from './file-state';
import { canonicalPath } from './paths';
import { readContent, withRescued, writeFiles, type Content, type FileWrite } from './write-files';

/**
 * The write that edits lines of a text file, or of the one that a link leads to. `editsFor` gets the
 * text with LF line ends; `name` is what an error calls the file.
 */
export function lineEditOf(
  named: string,
  editsFor: (text: string) => LineEdit[],
  name = path.basename(named),
): FileWrite {
  const file = canonicalPath(named);
  checkSize('document', name, statFile(file)?.size ?? 0);
  const before = readContent(file);
  if (!before || before.mode === 'link')
    throw new SignoffError('not-found', `${name} is no longer there.`);
  return { file, before, after: { ...before, bytes: editBytes(before.bytes, name, editsFor) } };
}

/** Saves what Signoff has made under a name that the person chose, over whatever is there. */
export function saveAs(named: string, content: string | Uint8Array): void {
  // Such as /dev/stdout or a pipe.
  if (fs.statSync(named, { throwIfNoEntry: false })?.isFile() === false)
    return fs.writeFileSync(named, content);
  const file = canonicalPath(named);
  const before = readContent(file);
  if (before?.mode === 'link')
    throw new SignoffError('conflict', `${named} is a link that leads nowhere. Name another file.`);
  const after: Content = { mode: 'file', ...before, bytes: Buffer.from(content) };
  const written = writeFiles([{ file, before, after }]);
  if (written.rescued.length > 0)
    throw new SignoffError('conflict', withRescued(`${named} was saved.`, written));
}
