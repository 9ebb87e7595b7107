import path from 'node:path';
import { asString } from '../../core/json';
import {
  promptArgument,
  said,
  STOPPED,
  toolResult,
  toolUse,
  transcriptsBelow,
  type ConversationFormat,
  type Told,
} from '../conversation';
import { asRecord, recordsOf, textIn, type JsonRecord } from '../jsonl';
import { piFolder } from './folder';

export const piConversations: ConversationFormat = {
  files: () => transcriptsBelow(path.join(piFolder(), 'sessions'), 1),
  originIn: ({ type, id, cwd }) =>
    type === 'session' ? { session: asString(id), cwd: asString(cwd) } : {},
  entriesIn: ({ message }) => entriesIn(asRecord(message)),
  resume: (session, prompt) => ({ args: ['--session', session, ...promptArgument(prompt)] }),
  escapes: 1,
  hasPlugin: true,
};

function entriesIn(message: JsonRecord): Told[] {
  const { role, content, toolCallId, isError, stopReason, errorMessage } = message;
  if (role === 'user') return said('prompt', textIn(content));
  if (role === 'toolResult') return [toolResult(toolCallId, textIn(content), isError === true)];
  if (role !== 'assistant') return [];
  const calls = recordsOf(content).filter(({ type }) => type === 'toolCall');
  return [
    ...said('reply', textIn(content)),
    ...calls.map(({ id, name, arguments: input }) => toolUse(id, name, input)),
    ...(stopReason === 'aborted' ? [STOPPED] : said('notice', errorMessage)),
  ];
}
