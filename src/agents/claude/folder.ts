import os from 'node:os';
import path from 'node:path';

export function claudeFolder(): string {
  const configured = process.env.CLAUDE_CONFIG_DIR;
  return configured ? path.resolve(configured) : path.join(os.homedir(), '.claude');
}
