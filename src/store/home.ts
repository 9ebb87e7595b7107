import os from 'node:os';
import path from 'node:path';

export function signoffHome(): string {
  const configured = process.env.SIGNOFF_HOME;
  return configured ? path.resolve(configured) : path.join(os.homedir(), '.signoff');
}
