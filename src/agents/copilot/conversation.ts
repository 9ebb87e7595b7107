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
import { asRecord, type JsonRecord } from '../jsonl';
import { sessionsFolder } from './folder';

/** A prompt is in the transcript well within this of its hook. */
const WRITTEN_WITHIN_MS = 3000;

export const copilotConversations: ConversationFormat = {
  files: () => pathsIn(sessionsFolder()).map((folder) => path.join(folder, 'events.jsonl')),
  originIn({ type, data }) {
    const { sessionId, context } = asRecord(type === 'session.start' && data);
    return { session: asString(sessionId), cwd: asString(asRecord(context).cwd) };
  },
  entriesIn: ({ type, data }) => entriesIn(type, asRecord(data)),
  // Interrupted before the model has answered, it takes the prompt out of the transcript again.
  activityOf({ updatedAt }, last) {
    const isBetweenTurns = !last || last.kind === 'reply' || last.kind === 'stopped';
    const isTakenBack = isBetweenTurns && (last?.at ?? 0) < updatedAt;
    return isTakenBack && Date.now() - updatedAt > WRITTEN_WITHIN_MS ? 'idle' : undefined;
  },
  resume: (session, prompt) => ({
    args: [`--resume=${session}`, ...(prompt ? [`--interactive=${prompt}`] : [])],
  }),
  escapes: 2,
};

function entriesIn(type: unknown, data: JsonRecord): Told[] {
  if (data.parentToolCallId) return [];
  switch (type) {
    case 'user.message':
      return said('prompt', data.content);
    case 'assistant.message':
      return said('reply', data.content);
    case 'tool.execution_start':
      return [toolUse(data.toolCallId, data.toolName, data.arguments)];
    case 'tool.execution_complete': {
      const text = asRecord(data.result).content ?? asRecord(data.error).message;
      return [toolResult(data.toolCallId, text, data.success === false)];
    }
    case 'session.error':
      return said('notice', data.message);
    case 'abort':
      return [STOPPED];
    default:
      return [];
  }
}
