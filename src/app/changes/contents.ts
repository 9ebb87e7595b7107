import { setImmediate as nextTurn } from 'node:timers/promises';
import { SIZE_LIMITS } from '../../core/limits';
import type { FileState } from '../../core/model';
import { hashOf, type Blobs } from '../../store/blobs';
import { isUntouched, readFile, statFile, type ReadFile } from '../../workspace/file-state';
import { objectSizes, readObjects } from '../../workspace/git';

/** What a snapshot, or one side of a comparison, reads at most. Files past that are listed unread. */
const MOST_FILES = 20_000;
const MOST_BYTES = 128 * 1024 * 1024;
/** The longest that the extension host goes without a turn. */
const SLICE_MS = 12;

export class Budget {
  private files = 0;
  private bytes = 0;
  private sliceStart = performance.now();

  take(size = 0): boolean {
    if (size > SIZE_LIMITS.document) return true;
    const fits = this.files < MOST_FILES && this.bytes + size <= MOST_BYTES;
    if (fits) [this.files, this.bytes] = [this.files + 1, this.bytes + size];
    return fits;
  }

  async breathe(): Promise<void> {
    if (performance.now() - this.sliceStart < SLICE_MS) return;
    await nextTurn();
    this.sliceStart = performance.now();
  }
}

/** The bytes that one look at the disk has read. It takes over what it can from the look before. */
export class Contents {
  private readonly disk = new Map<string, ReadFile | null>();
  private readonly stored = new Map<string, ReadFile>();
  private readonly checkedOut = new Map<string, ReadFile>();

  constructor(
    private readonly blobs: Blobs,
    private earlier?: Contents,
  ) {
    if (earlier) earlier.earlier = undefined;
  }

  /** The same each time it is asked, so that a verdict is about what the person was shown. */
  onDisk(file: string, budget: Budget, state = statFile(file)): ReadFile | null {
    const known = this.disk.get(file);
    if (known !== undefined) return known;
    const last = this.earlier?.disk.get(file);
    let read: ReadFile | null = null;
    if (state && !budget.take(state.size)) read = { ...state, unread: 'many' };
    else if (state && last?.bytes && isUntouched(last, state)) read = last;
    else if (state) read = readFile(file, state);
    if (read?.bytes) read.blob ??= hashOf(read.bytes);
    this.disk.set(file, read);
    return read;
  }

  /** The states with their bytes, from the store or from the repository at `root`. */
  async load(
    root: string,
    states: (ReadFile | null)[],
    budget: Budget,
  ): Promise<(ReadFile | null)[]> {
    const idOf = (state: ReadFile | null): string | undefined =>
      !state || state.bytes || state.unread || state.mode === 'submodule'
        ? undefined
        : (state.blob ?? state.git);
    const inGit = new Set<string>();
    for (const state of states) {
      const id = idOf(state);
      if (id === undefined || this.stored.has(id)) continue;
      const last = this.earlier?.stored.get(id);
      if (last?.bytes && budget.take(last.size)) this.stored.set(id, last);
      else if (state?.blob === undefined) inGit.add(id);
      else this.stored.set(id, this.fromStore(state, id, budget));
      await budget.breathe();
    }
    if (inGit.size > 0) await this.fromGit(root, [...inGit], budget);
    return states.map((state) => {
      const { bytes, unread, size } = this.stored.get(idOf(state) ?? '') ?? {};
      return state && (bytes ?? unread) ? { ...state, bytes, unread, size } : state;
    });
  }

  /** What a checkout makes of an object. That can take a process, so it is kept under `key`. */
  async converted(
    key: string,
    read: () => Promise<ReadFile> | ReadFile | undefined,
  ): Promise<ReadFile | undefined> {
    const file = this.checkedOut.get(key) ?? this.earlier?.checkedOut.get(key) ?? (await read());
    if (file) this.checkedOut.set(key, file);
    return file;
  }

  private fromStore({ mode, size }: FileState, hash: string, budget: Budget): ReadFile {
    if (!budget.take(size)) return { mode, size, unread: 'many' };
    const bytes = this.blobs.bytes(hash);
    return bytes ? { mode, size: bytes.length, bytes } : { mode, unread: 'lost' };
  }

  private async fromGit(root: string, ids: string[], budget: Budget): Promise<void> {
    const sizes = await objectSizes(root, ids);
    const wanted = ids.filter((id, index) => {
      const size = sizes[index];
      const unread =
        size === undefined
          ? 'lost'
          : size > SIZE_LIMITS.document
            ? 'large'
            : budget.take(size)
              ? undefined
              : 'many';
      if (unread) this.stored.set(id, { mode: 'file', size, unread });
      return !unread;
    });
    if (wanted.length === 0) return;
    for (const [index, bytes] of (await readObjects(root, wanted)).entries()) {
      this.stored.set(wanted[index] ?? '', { mode: 'file', size: bytes.length, bytes });
    }
  }
}
