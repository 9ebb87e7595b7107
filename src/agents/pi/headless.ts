import { sumOf } from '../../core/usage';
import { jsonLine, type Headless } from '../headless';
import { asString } from '../../core/json';
import { asRecord, textIn } from '../jsonl';
import { EDIT_TOOLS } from './hooks';

const READ_TOOLS = ['read', 'grep', 'find', 'ls'];

export const piHeadless: Headless = {
  program: 'pi',
  invocation: ({ prompt, session, mayEdit }) => ({
    args: [
      ...['--mode', 'json', '--tools', [...READ_TOOLS, ...(mayEdit ? EDIT_TOOLS : [])].join(',')],
      ...(session === undefined ? [] : ['--session', session]),
      '--print',
    ],
    stdin: prompt,
  }),
  reader: () => (line) => {
    const { type, id, message, assistantMessageEvent } = jsonLine(line);
    const [{ role, content, errorMessage }, step] = [
      asRecord(message),
      asRecord(assistantMessageEvent),
    ];
    if (type === 'session') return { session: asString(id) };
    if (step.type === 'text_delta') return { delta: asString(step.delta) };
    if (type !== 'message_end' || role !== 'assistant') return undefined;
    const { input, output, cacheRead, cacheWrite, cost } = asRecord(asRecord(message).usage);
    const usage = {
      inputTokens: sumOf(input, cacheRead, cacheWrite),
      outputTokens: sumOf(output),
      cost: sumOf(asRecord(cost).total),
    };
    return { text: textIn(content) || undefined, error: asString(errorMessage), usage };
  },
};
