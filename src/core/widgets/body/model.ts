import type { Path } from '../names';

export interface Body {
  data?: unknown;
  /** The line of a field, or of the nearest one above it that is there. From 0. */
  lineOf: (path: Path) => number;
  problems: { line: number; message: string }[];
}
