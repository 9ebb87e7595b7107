import os from 'node:os';
import path from 'node:path';
import { isInside } from '../../workspace/paths';

export function geminiFolder(): string {
  return path.resolve(process.env.GEMINI_CLI_HOME || os.homedir(), '.gemini');
}

/** It writes its plans with the same tools as it does code. */
export function isOwnFile(file: string): boolean {
  return isInside(path.join(geminiFolder(), 'tmp'), file);
}
