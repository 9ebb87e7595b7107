import os from 'node:os';
import path from 'node:path';

export function codexFolder(): string {
  const configured = process.env.CODEX_HOME;
  return configured ? path.resolve(configured) : path.join(os.homedir(), '.codex');
}
