import { jsonLine, type Headless } from '../headless';
import { asString } from '../../core/json';
import { asRecord } from '../jsonl';
import { EDIT_TOOLS } from './hooks';

const READ_TOOLS = ['view', 'grep', 'rg', 'glob'];

export const copilotHeadless: Headless = {
  program: 'copilot',
  invocation: ({ prompt, session, mayEdit }) => ({
    args: [
      ...['--output-format', 'json', '--disable-builtin-mcps', '--no-ask-user'],
      `--available-tools=${[...READ_TOOLS, ...(mayEdit ? EDIT_TOOLS : [])].join(',')}`,
      ...(mayEdit ? ['--allow-tool=write'] : []),
      ...(session === undefined ? [] : [`--resume=${session}`]),
    ],
    stdin: prompt,
  }),
  reader: () => (line) => {
    const { type, data, sessionId } = jsonLine(line);
    const { deltaContent, content, message } = asRecord(data);
    if (type === 'assistant.message_delta') return { delta: asString(deltaContent) };
    if (type === 'assistant.message' && content) return { text: asString(content) };
    if (type === 'session.error') return { error: asString(message) };
    return type === 'result' ? { session: asString(sessionId) } : undefined;
  },
};
