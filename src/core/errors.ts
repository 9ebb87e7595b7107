export type ErrorCode =
  'usage' | 'unreadable' | 'limit' | 'not-found' | 'bad-input' | 'conflict' | 'store';

/** A failure whose message is a sentence for the user: the cause, then the next step. */
export class SignoffError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const code: unknown = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOSPC: 'The disk is full. Free some space and try again.',
  EIO: 'The disk reported an error. Check it and try again.',
  EMFILE: 'Too many files are open. Close some programs and try again.',
  EDQUOT: 'The disk quota is used up. Free some space and try again.',
  EROFS: 'The file system is read-only. Make it writable and try again.',
  EACCES: 'Permission was denied. Check who owns it and try again.',
  EPERM: 'The operation is not permitted. Check who owns it and try again.',
  EISDIR: 'It is a folder where a file should be. Move it and try again.',
  ELOOP: 'Its symbolic links lead in a circle. Mend them and try again.',
  ENAMETOOLONG: 'Its name is too long. Use a shorter one.',
  ENOTDIR: 'A part of the path is a file where a folder should be. Move it and try again.',
};

/** Any failure as words for the user, never a stack trace. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { path, syscall } = error as { path?: string; syscall?: string };
  const code = systemCode(error) ?? '';
  const cause = SYSTEM_CAUSES[code === 'EEXIST' && syscall === 'mkdir' ? 'ENOTDIR' : code];
  if (!cause) return error.message;
  return path ? `Cannot use ${path}. ${cause}` : cause;
}
