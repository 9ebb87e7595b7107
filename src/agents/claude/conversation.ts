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
import { asRecord, bytesIn, recordOf, recordsOf, textIn, type JsonRecord } from '../jsonl';
import { claudeFolder } from './folder';

const STATUS_BYTES = 16 * 1024;
const ACTIVITIES = new Map<unknown, 'working' | 'waiting' | 'idle'>([
  ['busy', 'working'],
  ['waiting', 'waiting'],
  ['idle', 'idle'],
]);

export const claudeConversations: ConversationFormat = {
  files: () => transcriptsBelow(path.join(claudeFolder(), 'projects'), 1),
  originIn: ({ cwd }, file) => ({ session: path.basename(file, '.jsonl'), cwd: asString(cwd) }),
  entriesIn,
  // Each running Claude Code keeps a file of its status. It is not documented, so it may be absent.
  activityOf({ session, runner }) {
    const file = path.join(claudeFolder(), 'sessions', `${runner?.pid}.json`);
    const { sessionId, status } = recordOf(bytesIn(file, 0, STATUS_BYTES).toString());
    return sessionId === session ? ACTIVITIES.get(status) : undefined;
  },
  resume: (session, prompt) => ({ args: [`--resume=${session}`, ...promptArgument(prompt)] }),
  escapes: 1,
};

function entriesIn(record: JsonRecord): Told[] {
  const { type, isSidechain, isMeta, isCompactSummary, isApiErrorMessage } = record;
  if (isSidechain === true || isMeta === true) return [];
  if (isCompactSummary === true) return said('notice', 'The conversation was compacted.');
  // What the person typed while a turn was running.
  const { type: attached, prompt, commandMode } = asRecord(record.attachment);
  if (attached === 'queued_command' && commandMode === 'prompt') return typed(textIn(prompt));
  if (type !== 'user' && type !== 'assistant') return [];
  const { content } = asRecord(record.message);
  const blocks = typeof content === 'string' ? [{ type: 'text', text: content }] : content;
  return recordsOf(blocks).flatMap((block) => {
    if (block.type === 'tool_use') return toolUse(block.id, block.name, block.input);
    if (block.type === 'tool_result')
      return toolResult(block.tool_use_id, textIn(block.content), block.is_error === true);
    if (block.type !== 'text') return [];
    if (type === 'user') return typed(asString(block.text) ?? '');
    return said(isApiErrorMessage === true ? 'notice' : 'reply', block.text);
  });
}

/** Claude Code puts words of its own into the person's messages, in tags. */
function typed(text: string): Told[] {
  if (text.startsWith('[Request interrupted by user')) return [STOPPED];
  const tagged = (name: string): string =>
    text.split(`<${name}>`, 2)[1]?.split(`</${name}>`, 1)[0] ?? '';
  if (text.startsWith('<command-'))
    return said('prompt', `${tagged('command-name')} ${tagged('command-args')}`);
  if (text.startsWith('<bash-input>')) return said('prompt', `! ${tagged('bash-input')}`);
  if (/^<(local-command-|bash-std|system-reminder|task-notification|ide_)/.test(text)) return [];
  return said('prompt', text.replace(/<\/?pasted_content id="\w+">\n?/g, ''));
}
