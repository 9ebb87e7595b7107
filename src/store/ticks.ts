import fs from 'node:fs';
import path from 'node:path';
import { makeFolder } from './files';

/**
 * A number that is higher than any that was returned before, to any process of this store. It is the
 * length of a file that grows by a byte, as appending needs no lock.
 */
export function nextTick(home: string): number {
  makeFolder(home);
  const descriptor = fs.openSync(path.join(home, 'ticks'), 'a', 0o600);
  try {
    fs.writeSync(descriptor, '.');
    return fs.fstatSync(descriptor).size;
  } finally {
    fs.closeSync(descriptor);
  }
}
