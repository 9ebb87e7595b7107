import fs from 'node:fs';
import { SignoffError, systemCode } from '../core/errors';

/*
 * These use the descriptors directly. That spares a hook the start-up time of Node's streams, and
 * a write that returns has really been handed to the reader.
 */

const CHUNK = 65_536;

function retrying(attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (systemCode(error) === 'EOF') return 0;
      if (systemCode(error) !== 'EAGAIN') throw error;
      // A non-blocking pipe that is not ready yet.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Calls `onLength` as the input grows, so that it can refuse too much. */
export function readStdin(onLength: (bytes: number) => void): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (let length = 0; ;) {
    const read = retrying(() => fs.readSync(0, chunk));
    if (read === 0) return Buffer.concat(chunks);
    // A copy, or each short read would hold on to a whole chunk.
    chunks.push(Buffer.from(chunk.subarray(0, read)));
    onLength((length += read));
  }
}

function write(descriptor: 1 | 2, text: string): void {
  const bytes = Buffer.from(text.endsWith('\n') ? text : `${text}\n`);
  // A Windows console shows UTF-8 only when it is written through Node's stream.
  const stream =
    process.platform === 'win32' && (descriptor === 1 ? process.stdout : process.stderr);
  if (stream && stream.isTTY) return void stream.write(bytes);
  for (let written = 0; written < bytes.length;) {
    written += retrying(() => fs.writeSync(descriptor, bytes, written));
  }
}

export function print(text: string): void {
  try {
    write(1, text);
  } catch (error) {
    if (systemCode(error) !== 'EPIPE') throw error;
    throw new SignoffError('conflict', 'The output was closed before all of it was written.');
  }
}

export function warn(text: string): void {
  try {
    write(2, text);
  } catch {
    // There is nowhere left to say so.
  }
}

/** Skips Node's slow tidying up. A Windows console is first given the time to take all the output. */
export function exit(code: number): void {
  if (process.platform !== 'win32') process.exit(code);
  process.exitCode = code;
  const consoles = [process.stdout, process.stderr].filter((stream) => stream.isTTY);
  const drained = consoles.map((stream) => new Promise((resolve) => stream.write('', resolve)));
  void Promise.all(drained).then(() => process.exit(code));
}
