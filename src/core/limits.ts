import { SignoffError } from './errors';

export const MEGABYTE = 1024 * 1024;

export const SIZE_LIMITS = {
  document: 10 * MEGABYTE,
  'hook payload': 20 * MEGABYTE,
  'MCP message': 20 * MEGABYTE,
  image: 20 * MEGABYTE,
  "page's answer": MEGABYTE,
  annotations: 10 * MEGABYTE,
  // Room for the largest image, in base64.
  "page's request": 30 * MEGABYTE,
  'exported page': 200 * MEGABYTE,
  'shared review': 20 * MEGABYTE,
} as const;

export const MAX_NESTING = 100;
export const MAX_CHECKS = 5000;
export const MAX_THREADS = 10_000;
/** Of the things that each item of a widget is crossed with: columns, criteria, series, labels, actions. */
export const MAX_ACROSS = 200;
/** In one widget, rig or checklist. Reading YAML takes kilobytes for each. */
export const MAX_VALUES = 200_000;

type SizeLimit = keyof typeof SIZE_LIMITS;

function tooLarge(limit: SizeLimit, name: string, size: string): SignoffError {
  return new SignoffError(
    'limit',
    `${name} is too large: ${size} MB, and the ${limit} limit is ${SIZE_LIMITS[limit] / MEGABYTE} MB. Use a smaller one.`,
  );
}

export function checkSize(limit: SizeLimit, name: string, bytes: number): void {
  if (bytes > SIZE_LIMITS[limit])
    throw tooLarge(limit, name, String(Math.ceil((bytes / MEGABYTE) * 10) / 10));
}

/** For a stream, whose whole size is never known, as it is not read past the limit. */
export function checkSizeSoFar(limit: SizeLimit, name: string, bytes: number): void {
  if (bytes > SIZE_LIMITS[limit])
    throw tooLarge(limit, name, `over ${SIZE_LIMITS[limit] / MEGABYTE}`);
}

export function tooDeep(name: string): SignoffError {
  return new SignoffError(
    'limit',
    `${name} is nested past the nesting limit of ${MAX_NESTING}. Make it flatter.`,
  );
}
