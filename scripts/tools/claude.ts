import path from 'node:path';
import { cached, unpack } from './cache';

const CLAUDE_VERSION = '2.1.353';

/** The folder that holds the project's own, pinned `claude`. Tests never run the machine's. */
export function installClaude(): string {
  const name = `claude-code-${process.platform}-${process.arch}`;
  const root = cached(`${name}-${CLAUDE_VERSION}`, (folder) =>
    unpack(`@anthropic-ai/${name}@${CLAUDE_VERSION}`, path.join(folder, 'bin')),
  );
  return path.join(root, 'bin');
}
