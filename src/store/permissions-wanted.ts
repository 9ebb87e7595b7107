import path from 'node:path';
import { listNames, readIfPresent } from './files';

/**
 * A quick look for a window that has opted in to permissions. An agent asks before many of its tool
 * calls, and reading the presence records in full would load their schemas for each.
 */
export function mayWantPermissions(home: string): boolean {
  const folder = path.join(home, 'presence');
  return listNames(folder).some((name) =>
    readIfPresent(path.join(folder, name))?.includes('"permissions":true'),
  );
}
