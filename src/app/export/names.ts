import path from 'node:path';
import { displayPath, isInside } from '../../workspace/paths';

/** An export is passed on, and so must not tell where its files are on this machine. */
export class ExportNames {
  private readonly names = new Map<string, string>();

  /** Give the documents first, so that they get the same names each time. */
  constructor(
    private readonly root: string,
    files: readonly string[],
  ) {
    for (const file of files) this.of(file);
  }

  of(file: string): string {
    const known = this.names.get(file);
    if (known !== undefined) return known;
    let name = isInside(this.root, file)
      ? displayPath(this.root, file) || path.basename(file)
      : `…/${path.basename(file)}`;
    if (name.startsWith('…'))
      for (const taken = new Set(this.names.values()); taken.has(name);) name = `…/${name}`;
    this.names.set(file, name);
    return name;
  }

  fileNamed(name: string): string | undefined {
    return [...this.names].find(([, known]) => known === name)?.[0];
  }
}

/** An answer's key ends in its document's file. */
export function withFileInKey(key: string, rename: (file: string) => string): string {
  return key.replace(/(?<=\n)[^\n]*$/, rename);
}

/** A title as the start of a file's name. */
export function fileNameFor(title: string): string {
  const words = Array.from(title.replace(/[^\p{L}\p{N}]+/gu, '-').toLowerCase());
  return words.slice(0, 60).join('').replace(/^-|-$/g, '') || 'document';
}
