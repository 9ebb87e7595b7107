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
import { asRecord, recordOf, textOfParts, type JsonRecord } from '../jsonl';
import { patchedFiles } from '../tool-calls';
import { codexFolder } from './folder';

export const codexConversations: ConversationFormat = {
  files: () => transcriptsBelow(path.join(codexFolder(), 'sessions'), 3),
  originIn({ type, payload }) {
    const { id, cwd, source } = asRecord(type === 'session_meta' && payload);
    return {
      session: asString(id),
      cwd: asString(cwd),
      isSubagent: 'subagent' in asRecord(source),
    };
  },
  entriesIn: ({ payload }) => entriesIn(asRecord(payload)),
  resume: (session, prompt) => ({ args: ['resume', session, ...promptArgument(prompt)] }),
  escapes: 1,
  pausesQueue: true,
};

/** Messages come from its events, as those that it sends the model hold its own instructions too. */
function entriesIn(payload: JsonRecord): Told[] {
  const { call_id: call, name, input } = payload;
  switch (payload.type) {
    case 'item_completed':
      return itemEntries(asRecord(payload.item));
    // Earlier versions wrote these two in place of items.
    case 'user_message':
      return said('prompt', payload.message);
    case 'agent_message':
      return said('reply', payload.message);
    case 'function_call':
      return [toolUse(call, name, recordOf(asString(payload.arguments) ?? ''))];
    case 'custom_tool_call': {
      const subject = patchedFiles(asString(input) ?? '').join(', ') || undefined;
      return [{ ...toolUse(call, name, input), subject }];
    }
    case 'function_call_output':
    case 'custom_tool_call_output':
      return [toolResult(call, textOfParts(payload.output), false)];
    case 'turn_aborted':
      return [STOPPED];
    default:
      return [];
  }
}

function itemEntries({ type, content, text, fragments }: JsonRecord): Told[] {
  if (type === 'UserMessage') return said('prompt', textOfParts(content));
  if (type === 'HookPrompt') return said('prompt', textOfParts(fragments));
  if (type === 'AgentMessage') return said('reply', textOfParts(content));
  return type === 'Plan' ? said('reply', text) : [];
}
