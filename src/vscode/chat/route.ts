import * as vscode from 'vscode';
import type { Route } from '../../app/deliver';
import { SignoffError } from '../../core/errors';

/** What a review's requester is called when VS Code's own agent asked for it. */
export const CHAT_AGENT = "VS Code's agent";

/** Unless the person chose it, it is not for a review that some other agent asked for. */
export function chatRoute({ isChosen = false } = {}): Route {
  return {
    name: 'chat',
    async send(packet, { review: { requester, session } }) {
      const isOthers = requester ? requester.name !== CHAT_AGENT : session !== undefined;
      if (isOthers && !isChosen) return undefined;
      if ((await vscode.lm.selectChatModels()).length === 0) {
        if (isChosen)
          throw new SignoffError(
            'not-found',
            "VS Code's chat has no model. Sign in to one in the Chat view.",
          );
        return undefined;
      }
      // The first words keep the packet from being read as a command. What is half typed in the box stays.
      const query = `Follow this review from me:\n\n${packet}`;
      await vscode.commands.executeCommand('workbench.action.chat.open', {
        query,
        mode: 'agent',
        preserveInput: true,
      });
      return { outcome: 'delivered', detail: CHAT_AGENT };
    },
  };
}
