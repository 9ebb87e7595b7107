import type { Revert, Scope } from '../model';
import type { ChangedFileView, FileStatus } from './view';

export const SCOPE_LABELS: Record<Scope, string> = {
  session: 'This agent session',
  round: 'Since my last round',
  uncommitted: 'Uncommitted',
  branch: 'This branch',
};

export const STATUS_LETTERS: Record<FileStatus, string> = {
  added: 'A',
  modified: 'M',
  deleted: 'D',
  renamed: 'R',
};

/** "+3 −1", leaving out a side with no lines. */
export function lineCounts({ lines }: Pick<ChangedFileView, 'lines'>): string {
  const { added = 0, removed = 0 } = lines ?? {};
  return [added > 0 && `+${added}`, removed > 0 && `−${removed}`].filter(Boolean).join(' ');
}

/** How a changed file departs from the approved plan, if it does. */
export function departure({ planned, forbidden }: ChangedFileView): string | undefined {
  if (planned !== false) return undefined;
  return forbidden ? 'was to be left alone' : 'not in the plan';
}

export function revertLabel({ what }: Revert, path: string): string {
  return what === 'hunk' ? `Reverted a change in ${path}` : `Reverted ${path}`;
}
