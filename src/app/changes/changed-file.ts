import { countHunks, countLines, hunksBetween } from '../../core/files/hunks';
import { pairRenames, type Candidate } from '../../core/files/renames';
import type { ChangedFileView, FileStatus } from '../../core/files/view';
import { toLf } from '../../core/text/line-ends';
import { hashOf } from '../../store/blobs';
import { decodeAs } from '../../workspace/code-pages';
import { sharesEncoding } from '../../workspace/edit-bytes';
import { decodeText, type Decoded } from '../../workspace/encoding';
import { SMALL_FILE_BYTES, type ReadFile } from '../../workspace/file-state';
import { hasSameBytes } from './checked-out';
import type { Difference } from './compare';

export interface ChangedFile extends Difference {
  status: FileStatus;
  /** Of a renamed file. */
  oldFile?: string;
  oldPath?: string;
}

export interface Texts {
  /** With LF line ends. Absent where there is no file, or it is not text. */
  before?: string;
  after?: string;
  /** Whether each side is either text or no file, so that their lines can be compared. */
  isComparable: boolean;
  encodings: [before?: Decoded, after?: Decoded];
}

function decoded(side: ReadFile | null): Decoded | undefined {
  return side?.bytes && side.mode !== 'link' ? decodeText(side.bytes) : undefined;
}

export function textsOf({ before, after }: Pick<Difference, 'before' | 'after'>): Texts {
  const now = decoded(after);
  let old = decoded(before);
  // One file is in one code page, though a few new words can tip the guess.
  if (
    before?.bytes &&
    old?.guessed &&
    now?.guessed &&
    ![old, now].some(({ encoding }) => encoding.startsWith('utf'))
  )
    old = { ...now, text: decodeAs(now.encoding, before.bytes) };
  return {
    before: old && toLf(old.text),
    after: now && toLf(now.text),
    isComparable: (!before || !!old) && (!after || !!now),
    encodings: [old, now],
  };
}

export function renameCandidate(path: string, side: ReadFile): Candidate {
  const { bytes, blob, size, mode, git } = side;
  // A big binary file on the disk is not read, so on both sides its size must stand for it.
  const isUnread = !bytes || (bytes.length > SMALL_FILE_BYTES && !decoded(side));
  const content =
    mode === 'submodule' ? git : isUnread ? size && `${size} bytes` : (blob ?? hashOf(bytes));
  // Empty files are all alike.
  const identity = bytes?.length === 0 ? `empty ${path.slice(path.lastIndexOf('/') + 1)}` : content;
  return {
    path,
    identity: identity ? `${mode === 'link'} ${identity}` : undefined,
    text: () => decoded(side)?.text,
  };
}

/** By root and path, with a deletion and an addition that are one rename made one. */
export function withRenames(differences: readonly Difference[]): ChangedFile[] {
  const byRoot = new Map<string, Difference[]>();
  for (const difference of differences) {
    const known = byRoot.get(difference.root);
    if (known) known.push(difference);
    else byRoot.set(difference.root, [difference]);
  }
  return [...byRoot.values()].flatMap((own) => {
    const only = (side: 'before' | 'after'): (Candidate & { difference: Difference })[] =>
      own.flatMap((difference) => {
        // A file that may have been there all along is not what another became.
        const isApart = side === 'after' && difference.whyKept !== undefined;
        const state = isApart || (difference.before && difference.after) ? null : difference[side];
        return state ? [{ ...renameCandidate(difference.path, state), difference }] : [];
      });
    const gone = only('before');
    const pairs = [...pairRenames(gone, gone.length > 0 ? only('after') : [])];
    const origins = new Map(pairs.map(([from, to]) => [to.difference, from.difference]));
    const moved = new Set(origins.values());
    return own
      .filter((difference) => !moved.has(difference))
      .map((difference): ChangedFile => {
        const origin = origins.get(difference);
        if (origin)
          return {
            ...difference,
            status: 'renamed',
            before: origin.before,
            writesCrlf: origin.writesCrlf,
            remark: origin.remark,
            whyKept: origin.whyKept,
            oldFile: origin.file,
            oldPath: origin.path,
          };
        return {
          ...difference,
          status: !difference.before ? 'added' : difference.after ? 'modified' : 'deleted',
        };
      })
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  });
}

function identityOf(side: ReadFile | null): string {
  if (!side) return 'none';
  const { mode, blob, git, bytes, size, mtime } = side;
  return `${mode}:${blob ?? git ?? (bytes ? hashOf(bytes) : `${size}:${mtime}`)}`;
}

/** What a viewed mark is tied to. Touching the file does not change it, unless the file is unread. */
export function versionOfChange({ after }: Difference): string {
  return identityOf(after);
}

/** The same for two changes of which `describe` says the same. */
export function keyOfChange(change: Difference): string {
  const { before, after, isConflicted, writesCrlf, remark = '' } = change;
  return `${identityOf(before)} ${identityOf(after)} ${isConflicted} ${writesCrlf} ${remark}`;
}

export type Description = Pick<ChangedFileView, 'lines' | 'hunks' | 'note'>;

export function describe(change: Difference): Description {
  const texts = textsOf(change);
  const runs = texts.isComparable ? hunksBetween(texts.before ?? '', texts.after ?? '') : undefined;
  const lines = runs && countLines(runs);
  const notes = [
    change.isConflicted && 'merge conflict',
    change.remark,
    modeNote(change),
    lines ? textNote(change, texts, lines.added + lines.removed) : unreadNote(change, texts),
  ];
  return {
    lines,
    hunks: runs && countHunks(runs),
    note: [...new Set(notes)].filter(Boolean).join(', ') || undefined,
  };
}

function modeNote({ before, after }: Difference): string | undefined {
  const [from, to] = [before?.mode, after?.mode];
  const both = (mode: ReadFile['mode'], of: (side: ReadFile) => string | undefined): string =>
    [before, after].flatMap((side) => (side?.mode === mode ? (of(side) ?? '?') : [])).join(' → ');
  if (from === 'submodule' || to === 'submodule')
    return `submodule ${both('submodule', ({ git }) => git?.slice(0, 7))}`;
  if (from === 'link' || to === 'link') {
    const turned = !from || !to || from === to ? '' : to === 'link' ? 'now a ' : 'was a ';
    return `${turned}link to ${both('link', ({ bytes }) => bytes?.toString())}`;
  }
  if (!from || !to || from === to) return undefined;
  return to === 'executable' ? 'made executable' : 'no longer executable';
}

function textNote(
  change: Difference,
  { encodings: [old, now] }: Texts,
  changedLines: number,
): string | undefined {
  if (old && now && !sharesEncoding(old, now))
    return `encoding changed from ${old.encoding} to ${now.encoding}`;
  if (changedLines === 0 && change.before?.bytes && change.after?.bytes && !hasSameBytes(change)) {
    return 'only line ends or byte-order mark';
  }
  const shown = now ?? old;
  return shown?.guessed ? `read as ${shown.encoding}` : undefined;
}

function unreadNote({ before, after }: Difference, texts: Texts): string | undefined {
  const isUnshown = (side: ReadFile | null, text: string | undefined): boolean =>
    text === undefined && (side?.mode === 'file' || side?.mode === 'executable');
  const side = isUnshown(after, texts.after)
    ? after
    : isUnshown(before, texts.before)
      ? before
      : null;
  switch (side?.unread) {
    case 'large':
      return `too large to show (${sizeInWords(side.size ?? 0)})`;
    case 'many':
      return 'not read: too much has changed';
    case 'denied':
      return 'cannot be read';
    case 'lost':
      return 'its earlier text is not known';
    case 'binary':
      return 'binary';
    case undefined:
      // Of a side that was not read at all, the remark says why.
      return side?.bytes ? 'binary' : undefined;
  }
}

function sizeInWords(bytes: number): string {
  const megabytes = bytes / 2 ** 20;
  return megabytes < 1024 ? `${megabytes.toFixed(0)} MB` : `${(megabytes / 1024).toFixed(1)} GB`;
}
