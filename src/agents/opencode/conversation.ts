import { asString } from '../../core/json';
import {
  said,
  STOPPED,
  toolResult,
  toolUse,
  transcriptsBelow,
  type ConversationFormat,
  type Told,
} from '../conversation';
import type { JsonRecord } from '../jsonl';
import { copiesFolder, RESUMED_VARIABLE } from './folder';

/** Its own sessions are in a database, so these are the copies that the plugin writes. */
export const opencodeConversations: ConversationFormat = {
  files: (home) => transcriptsBelow(copiesFolder(home), 0),
  originIn: ({ session, cwd }) => ({ session: asString(session), cwd: asString(cwd) }),
  entriesIn,
  // It ignores `--prompt` for a session that it resumes.
  resume: (session) => ({
    args: [`--session=${session}`],
    env: { [RESUMED_VARIABLE]: session },
    lacksPrompt: true,
  }),
  escapes: 2,
  hasPlugin: true,
};

function entriesIn({ type, id: given, text, tool, input, isError }: JsonRecord): Told[] {
  const id = asString(given);
  if (type === 'prompt' || type === 'reply' || type === 'notice') return said(type, text, id);
  if (type === 'tool') return [{ ...toolUse(id, tool, input), id }];
  if (type === 'result') return [{ ...toolResult(id, text, isError === true), id: `${id} result` }];
  return type === 'stopped' ? [{ ...STOPPED, id }] : [];
}
