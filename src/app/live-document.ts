import fs from 'node:fs';
import { describeError } from '../core/errors';
import { Lines } from '../core/text/lines';
import { hashOf } from '../store/blobs';
import { onDisk } from '../workspace/names';
import { displayPath } from '../workspace/paths';
import { readTextFile, type TextFile } from '../workspace/text-file';

const MISSING = 'missing';

export interface Version {
  revision: string;
  text: string;
}

export function versionOf(text: string): Version {
  return { revision: hashOf(text), text };
}

/** A document or a file of code as it is right now: on disk, and in an editor with unsaved changes. */
export class LiveDocument {
  /** A document keeps its last text when the file goes missing. Code that is gone is empty. */
  saved: Version;
  /** Absent while the file cannot be read, and `problem` says why. */
  onDisk?: TextFile;
  problem?: string;
  /** An editor's text, and the saved text that the person started from. */
  unsaved?: Version & { base: Version };
  readonly path: string;
  private stamp?: string;
  private cachedLines?: Lines;

  constructor(
    readonly file: string,
    root: string,
    readonly isCode: boolean,
    lastKnownText: () => string,
  ) {
    this.path = displayPath(root, file);
    this.saved = { revision: '', text: '' };
    this.reload();
    if (!this.onDisk && !isCode) this.saved = versionOf(lastKnownText());
  }

  get current(): Version {
    return this.unsaved ?? this.saved;
  }

  /** An editor's unsaved text stands in front of a newer one on disk, which is then shown nowhere. */
  get hasConflict(): boolean {
    const { unsaved, saved } = this;
    return (
      unsaved !== undefined && ![unsaved.revision, unsaved.base.revision].includes(saved.revision)
    );
  }

  get exists(): boolean {
    return this.stamp !== MISSING;
  }

  get lines(): Lines {
    if (this.cachedLines?.text !== this.current.text)
      this.cachedLines = new Lines(this.current.text);
    return this.cachedLines;
  }

  /** Reads the file if it may have changed, and says whether it may. */
  reload(): boolean {
    const stamp = stampOf(this.file);
    if (stamp === this.stamp) return false;
    this.stamp = stamp;
    try {
      this.onDisk = readTextFile(this.file, this.path, { mayBeEmpty: this.isCode });
      this.saved = versionOf(this.onDisk.text);
      this.problem = undefined;
    } catch (error) {
      this.onDisk = undefined;
      this.problem = describeError(error);
      // A binary file has no text, and must still be seen to change.
      if (this.isCode) this.saved = { revision: hashOf(this.exists ? stamp : ''), text: '' };
    }
    return true;
  }

  /** `undefined` when no editor has unsaved changes. Says whether that is news. */
  setUnsaved(text: string | undefined): boolean {
    if (text === this.unsaved?.text) return false;
    const base = this.unsaved?.base ?? this.saved;
    this.unsaved = text === undefined ? undefined : { ...versionOf(text), base };
    return true;
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = fs.statSync(onDisk(file));
    return `${ino}:${size}:${mtimeMs}:${ctimeMs}`;
  } catch {
    return MISSING;
  }
}
