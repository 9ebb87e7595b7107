import fs from 'node:fs';
import path from 'node:path';
import { jsonLine, tokensUsed, type Headless, type HeadlessNews } from '../headless';
import { asString } from '../../core/json';
import { asRecord } from '../jsonl';
import { EDIT_TOOLS } from './hooks';

const READ_TOOLS = ['read_file', 'read_many_files', 'list_directory', 'glob', 'grep_search'];

/** No approval mode is read-only: with no terminal, the model may leave plan mode by itself. */
function policy(tools: string[]): string {
  return `[[rule]]
toolName = "*"
decision = "deny"
priority = 998

[[rule]]
toolName = ${JSON.stringify(tools)}
decision = "allow"
priority = 999
`;
}

export const geminiHeadless: Headless = {
  program: 'gemini',
  invocation({ prompt, session, mayEdit, scratch }) {
    const file = path.join(scratch, 'policy.toml');
    fs.writeFileSync(file, policy(mayEdit ? [...READ_TOOLS, ...EDIT_TOOLS] : READ_TOOLS));
    return {
      args: [
        ...['--output-format', 'stream-json', '--approval-mode', 'default', '--policy', file],
        ...(session === undefined ? [] : [`--resume=${session}`]),
      ],
      stdin: prompt,
      // It would start itself a second time, only to have more memory.
      env: { GEMINI_CLI_NO_RELAUNCH: 'true' },
    };
  },
  reader() {
    let message = '';
    return (line): HeadlessNews | undefined => {
      const { type, session_id: session, role, content, status, error, stats } = jsonLine(line);
      if (type === 'init') return { session: asString(session) };
      if (type === 'message' && role === 'assistant') {
        message += asString(content) ?? '';
        return { delta: asString(content) };
      }
      if (type === 'result' && status !== 'success')
        return { error: asString(asRecord(error).message) ?? 'it gave no answer' };
      if (type !== 'tool_use' && type !== 'result') return undefined;
      const text = message || undefined;
      message = '';
      return { text, usage: tokensUsed(stats) };
    };
  },
};
