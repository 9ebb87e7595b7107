import { SignoffError } from './errors';

export const MEGABYTE = 1024 * 1024;

export const SIZE_LIMITS = {
  document: 10 * MEGABYTE,
  'hook payload': 20 * MEGABYTE,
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

export function checkSize(limit: keyof typeof SIZE_LIMITS, name: string, bytes: number): void {
  if (bytes <= SIZE_LIMITS[limit]) return;
  const size = Math.ceil((bytes / MEGABYTE) * 10) / 10;
  throw new SignoffError(
    'limit',
    `${name} is too large: ${size} MB, and the ${limit} limit is ${SIZE_LIMITS[limit] / MEGABYTE} MB. Use a smaller one.`,
  );
}
