import path from 'node:path';
import { readIfPresent } from '../../store/files';
import { jsonLine, tokensUsed, type Headless } from '../headless';
import { asString } from '../../core/json';
import { asRecord } from '../jsonl';
import { codexFolder } from './folder';

/**
 * Codex reads files only through commands. So a run that may not edit has them, in a sandbox with
 * no writing and no network, and a run that may edit has none.
 */
export const codexHeadless: Headless = {
  program: 'codex',
  runningTotals: ['inputTokens', 'outputTokens'],
  invocation: ({ prompt, session, mayEdit }) => ({
    args: [
      ...['exec', '--json', '--skip-git-repo-check', '--ignore-rules'],
      ...['--sandbox', mayEdit ? 'workspace-write' : 'read-only'],
      ...[
        'approval_policy="never"',
        ...['hooks', 'apps', 'plugins', 'multi_agent', ...(mayEdit ? ['shell_tool'] : [])].map(
          (feature) => `features.${feature}=false`,
        ),
        ...mcpServers().map((name) => `mcp_servers.${name}.enabled=false`),
      ].flatMap((setting) => ['--config', setting]),
      ...(session === undefined ? [] : ['resume', session]),
      '-',
    ],
    stdin: prompt,
  }),
  reader: () => (line) => {
    const { type, thread_id: session, item, error, usage } = jsonLine(line);
    if (type === 'thread.started') return { session: asString(session) };
    if (type === 'turn.completed') return { usage: tokensUsed(usage) };
    if (type === 'turn.failed') return { error: asString(asRecord(error).message) };
    const { type: kind, text } = asRecord(item);
    return type === 'item.completed' && kind === 'agent_message'
      ? { text: asString(text) }
      : undefined;
  },
};

/** They run outside the sandbox, and no one setting turns them all off. */
function mcpServers(): string[] {
  const config = readIfPresent(path.join(codexFolder(), 'config.toml')) ?? '';
  const tables = config.matchAll(/^[ \t]*\[mcp_servers\.["']?([\w-]+)["']?\]/gm);
  return [...tables].map(([, name = '']) => name);
}
