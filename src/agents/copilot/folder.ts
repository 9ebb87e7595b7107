import os from 'node:os';
import path from 'node:path';
import { isInside } from '../../workspace/paths';

export function copilotFolder(): string {
  const configured = process.env.COPILOT_HOME;
  return configured ? path.resolve(configured) : path.join(os.homedir(), '.copilot');
}

export function sessionsFolder(): string {
  return path.join(copilotFolder(), 'session-state');
}

export function sessionFile(session: string, name: 'plan.md' | 'events.jsonl' | '.'): string {
  return path.join(sessionsFolder(), path.basename(session), name);
}

/** It writes its plans with the same tools as it does code. */
export function isOwnFile(file: string): boolean {
  return isInside(sessionsFolder(), file);
}
