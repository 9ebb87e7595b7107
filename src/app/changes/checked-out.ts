import { SIZE_LIMITS } from '../../core/limits';
import type { ReadFile } from '../../workspace/file-state';
import { GitFailure } from '../../workspace/git';
import { conversionsOf, convert, type Conversion } from '../../workspace/git-checkout';
import { lfsPointer, readLfsData, type LfsPointer } from '../../workspace/git-lfs';
import type { Difference } from './compare';
import type { Budget, Contents } from './contents';

/** The old side of a difference, and what there is to say of it. */
type OldSide = Pick<Difference, 'before' | 'remark' | 'writesCrlf'>;

const isObject = (side: ReadFile | null): side is ReadFile & { git: string } =>
  side?.git !== undefined && side.blob === undefined && side.mode !== 'link' && !!side.bytes;

/**
 * Turns the old sides that are git's objects into what a checkout makes of them, as the new side is
 * a file on the disk. A list is made unasked, so it runs no program that the repository names.
 */
export async function asCheckedOut(
  root: string,
  differences: Difference[],
  contents: Contents,
  budget: Budget,
): Promise<Difference[]> {
  const paths = differences.filter(({ before }) => isObject(before)).map(({ path }) => path);
  if (paths.length === 0) return differences;
  const withLineEnds = differences.some(({ after }) => after?.bytes?.includes('\r\n'));
  const conversions = await conversionsOf(root, paths, { withLineEnds });

  const fromLfs = async ({ mode, git }: ReadFile, pointer: LfsPointer): Promise<OldSide> => {
    const { hash, size } = pointer;
    const known = { mode, git, blob: hash, size };
    if (size > SIZE_LIMITS.document) return { before: { ...known, unread: 'large' } };
    if (!budget.take(size)) return { before: { ...known, unread: 'many' } };
    const data = await contents.converted(hash, () => readLfsData(root, pointer));
    if (!data) return { before: known, remark: 'in Git LFS, and its earlier data is not fetched' };
    // Without `unread`, a big binary file can still be reverted.
    return { before: { ...known, bytes: data.bytes }, remark: data.bytes ? undefined : 'binary' };
  };

  const fromFilter = async (
    before: ReadFile & { git: string },
    path: string,
    conversion: Conversion,
  ): Promise<OldSide> => {
    const { filter, isRecoded, writesCrlf } = conversion;
    const { mode, git } = before;
    const name = `the filter "${filter?.name}"`;
    if (filter && !filter.smudges) return { before, remark: `compared with what ${name} stored` };
    if (filter?.isFromRepository)
      return { before: { mode, git }, remark: `not compared: the repository names ${name}` };
    if (!filter && !isRecoded) return { before, writesCrlf };
    try {
      const read = await contents.converted(`${git} ${root} ${path}`, async () => {
        const bytes = await convert(root, git, path, conversion);
        const size = bytes.length;
        return size > SIZE_LIMITS.document
          ? { mode, size, unread: 'large' }
          : { mode, size, bytes };
      });
      return {
        before: budget.take(read?.size) ? { ...read, mode, git } : { mode, unread: 'many' },
      };
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
      return { before: { mode, git }, remark: `not compared: ${filter ? name : 'git'} failed` };
    }
  };

  const converted: Difference[] = [];
  for (const difference of differences) {
    const { before, after, path } = difference;
    const conversion = conversions.get(path);
    const pointer = lfsPointer(before?.bytes);
    // Where the data was never checked out, the pointer is the file.
    if (
      !isObject(before) ||
      !conversion ||
      isObject(after) ||
      (pointer && lfsPointer(after?.bytes))
    ) {
      converted.push(difference);
      continue;
    }
    const old = await (pointer ? fromLfs(before, pointer) : fromFilter(before, path, conversion));
    converted.push({ ...difference, ...old });
    await budget.breathe();
  }
  return converted;
}

/** Whether the new side holds the old one's bytes, as they are stored or as a checkout ends their lines. */
export function hasSameBytes({ before, after, writesCrlf }: Difference): boolean {
  if (!before?.bytes || !after?.bytes) return false;
  if (before.bytes.equals(after.bytes)) return true;
  if (!writesCrlf || before.bytes.includes('\r') || before.bytes.includes(0)) return false;
  return (
    before.bytes.toString('latin1').replaceAll('\n', '\r\n') === after.bytes.toString('latin1')
  );
}
