import * as vscode from 'vscode';
import type { Route } from '../../app/deliver';
import { SignoffError } from '../../core/errors';
import { guarded, tell } from '../report';

/** What a review's requester is called when VS Code's own agent asked for it. */
export const CHAT_AGENT = "VS Code's agent";

/** Unless the person chose it, it takes only what the chat's own agent asked for. Where no agent asked, it is offered. */
export function chatRoute({ isChosen = false } = {}): Route {
  return {
    name: 'chat',
    async send(packet, { review: { id, requester, session, decisions } }) {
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
      if (!requester && !isChosen) {
        offerChat(id, decisions.at(-1)?.round);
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

function offerChat(review: string, round: number | undefined): void {
  tell(
    'No agent asked for this review, so its feedback is on the clipboard.',
    'Send it to the chat',
  ).then(
    guarded((send) => send && vscode.commands.executeCommand('signoff.sendToChat', review, round)),
  );
}
