import { MAX_NESTING, MAX_VALUES } from '../../limits';
import type { Path } from '../names';

export const TOO_DEEP = `The body is nested past the nesting limit of ${MAX_NESTING}. Make it flatter.`;
export const TOO_LONG = `The body is past the limit of ${MAX_VALUES} values. Split it up.`;

export interface Body {
  data?: unknown;
  /** The line of a field, or of the nearest one above it that is there. From 0. */
  lineOf: (path: Path) => number;
  problems: { line: number; message: string }[];
}
