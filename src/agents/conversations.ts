import { claudeConversations } from './claude/conversation';
import { codexConversations } from './codex/conversation';
import type { ConversationFormat } from './conversation';
import { copilotConversations } from './copilot/conversation';
import { geminiConversations } from './gemini/conversation';
import { opencodeConversations } from './opencode/conversation';
import { piConversations } from './pi/conversation';

/** Apart from the list of agents, so that only the Agents page loads them. */
export const CONVERSATIONS = new Map<string, ConversationFormat>([
  ['claude', claudeConversations],
  ['codex', codexConversations],
  ['gemini', geminiConversations],
  ['copilot', copilotConversations],
  ['opencode', opencodeConversations],
  ['pi', piConversations],
]);
