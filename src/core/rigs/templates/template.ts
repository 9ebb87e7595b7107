import type * as z from 'zod/mini';

/** A rig that others start from. */
export interface Template {
  name: string;
  /** A rig's body. Its `subtitle` says what it is for. */
  text: string;
  /** Set on a user's own. */
  file?: string;
  /** Why `file` cannot be read. */
  problem?: string;
  /** What its `data` must be. */
  data?: z.ZodMiniType;
}

/** Looks among the user's own, which come before the built-in ones. */
export type FindTemplate = (name: string) => Template | undefined;
