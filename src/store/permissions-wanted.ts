import path from 'node:path';
import { listNames, readIfPresent } from './files';

/**
 * Whether a window has opted in to permissions, or `undefined` with no window. It is a quick look: an
 * agent asks before many of its tool calls, and reading the records in full would load their schemas.
 */
export function mayWantPermissions(home: string): boolean | undefined {
  const folder = path.join(home, 'presence');
  const windows = listNames(folder)
    .map((name) => readIfPresent(path.join(folder, name)) ?? '')
    .filter((record) => record.includes('"type":"window"'));
  return windows.length === 0
    ? undefined
    : windows.some((record) => record.includes('"permissions":true'));
}
