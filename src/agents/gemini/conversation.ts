import path from 'node:path';
import { asString } from '../../core/json';
import {
  pathsIn,
  said,
  STOPPED,
  toolResult,
  toolUse,
  type ConversationFormat,
  type Told,
} from '../conversation';
import { asRecord, recordsOf, textOfParts, type JsonRecord } from '../jsonl';
import { geminiFolder } from './folder';
import { projectRoot } from './history';

export const geminiConversations: ConversationFormat = {
  *files() {
    for (const project of pathsIn(path.join(geminiFolder(), 'tmp')))
      yield* pathsIn(path.join(project, 'chats'), '.jsonl');
  },
  originIn: ({ sessionId, kind }, file) =>
    typeof sessionId === 'string'
      ? {
          session: sessionId,
          cwd: projectRoot(path.resolve(file, '..', '..')),
          isSubagent: kind === 'subagent',
        }
      : {},
  entriesIn,
  resume: (session, prompt) => ({
    args: [`--resume=${session}`, ...(prompt ? [`--prompt-interactive=${prompt}`] : [])],
  }),
  escapes: 1,
};

/** A message is written again each time that it gains something, under the same id. */
function entriesIn({ id, type, content, displayContent, toolCalls }: JsonRecord): Told[] {
  const text = textOfParts(displayContent ?? content);
  if (type === 'user')
    return text.startsWith('<session_context>') ? [] : said('prompt', text, asString(id));
  if (type === 'info' && text === 'Request cancelled.') return [STOPPED];
  if (type === 'error') return said('notice', text);
  if (type !== 'gemini') return [];
  return [...said('reply', text, asString(id)), ...recordsOf(toolCalls).flatMap(toolEntries)];
}

function toolEntries({ id, name, args, result, status }: JsonRecord): Told[] {
  const use = { ...toolUse(id, name, args), id: asString(id) };
  const [answer] = recordsOf(result);
  if (!answer) return [use];
  const { output, error } = asRecord(asRecord(answer.functionResponse).response);
  return [
    use,
    { ...toolResult(id, output ?? error, status !== 'success'), id: `${use.id} result` },
  ];
}
