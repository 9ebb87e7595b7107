import fs from 'node:fs';
import { agentNamed } from '../../src/agents/agents';
import { setupContext } from '../../src/app/connect';
import { useEnvironment } from './agents-page';
import { useSandbox } from './use-sandbox';

const message = (type, content) => ({ type, message: { role: type, content } });

/** Records in the shape that Claude Code writes. */
export const prompt = (text) => message('user', text);
export const reply = (text) => message('assistant', [{ type: 'text', text }]);
export const toolCall = (id, name, input, content, is_error = false) => [
  message('assistant', [{ type: 'tool_use', id, name, input }]),
  message('user', [{ type: 'tool_result', tool_use_id: id, content, is_error }]),
];

/** A sandbox that this process sees as its home, and in which to write Claude Code's transcripts. */
export function useTranscripts() {
  const sandbox = useSandbox({});
  useEnvironment(sandbox);
  const linesOf = (records, cwd) =>
    records
      .map((record) => `${JSON.stringify({ ...record, cwd, timestamp: new Date() })}\n`)
      .join('');
  return {
    sandbox,
    connect: (project?) => agentNamed('claude').install(setupContext(sandbox.store, project)),
    write(session, records, { cwd = sandbox.workspace, minutesAgo = 60 } = {}) {
      const name = `../home/.claude/projects/${cwd.replace(/\W/g, '-')}/${session}.jsonl`;
      const file = sandbox.write(name, linesOf(records, cwd));
      const then = new Date(Date.now() - minutesAgo * 60_000);
      fs.utimesSync(file, then, then);
      return {
        file,
        key: `claude:${session}`,
        add: (...more) => fs.appendFileSync(file, linesOf(more, cwd)),
      };
    },
  };
}

/** An install that fails at once, as one that is not signed in does. */
export function addBrokenClaude({ bin }) {
  fs.writeFileSync(`${bin}/claude`, '#!/bin/sh\necho "No key" >&2; exit 1', { mode: 0o755 });
}
