import * as vscode from 'vscode';
import { Owner } from '../../app/owner';
import { begunTasks } from '../../store/tasks';
import type { Panels } from '../panel/panels';
import { guarded, registerCommand } from '../report';
import type { Services } from '../services';

const COMMANDS = [
  'critique',
  'writeChecklist',
  'writeRig',
  'ask',
  'status',
  'chooseModel',
  'sendToChat',
] as const;
const DRAFTING_COMMANDS = ['findFiles', 'draftPlan', 'showDrafts', 'chooseDrafters'] as const;
const TOOLS = ['review', 'wait', 'threads', 'reply'] as const;

export type CommandName = (typeof COMMANDS)[number];

export interface ModelContext extends Services {
  panels: Panels;
}

/** All that activation loads of chat and of the commands that use a model. */
export class ModelEntry extends Owner {
  constructor(context: ModelContext) {
    super();
    for (const name of COMMANDS)
      this.own(
        registerCommand(`signoff.${name}`, async (...args: unknown[]) =>
          (await import('./commands')).COMMANDS[name](context, ...args),
        ),
      );
    for (const name of DRAFTING_COMMANDS)
      this.own(
        registerCommand(`signoff.${name}`, async (target?: unknown) =>
          (await import('../drafting/commands')).COMMANDS[name](context, target),
        ),
      );

    // The inbox fires when it starts, and when a task's process comes or goes.
    this.own(
      context.inbox.onDidChangeCallers(
        guarded(async () => {
          if (begunTasks(context.store.home).length > 0)
            await (await import('../drafting/interrupted')).offerInterrupted(context);
        }),
      ),
    );

    const participant = this.own(
      vscode.chat.createChatParticipant(
        'signoff.review',
        async (request, { history }, stream, token) =>
          (await import('../chat/participant')).respond(context, {
            request,
            history,
            stream,
            token,
          }),
      ),
    );
    participant.iconPath = new vscode.ThemeIcon('comment-discussion');
    participant.followupProvider = {
      provideFollowups: ({ metadata }) => metadata?.followUps as vscode.ChatFollowup[] | undefined,
    };

    for (const name of TOOLS) {
      const invoke: vscode.LanguageModelTool<unknown>['invoke'] = async ({ input }, token) =>
        (await import('../chat/tools')).invokeTool(context, name, input, token);
      this.own(vscode.lm.registerTool(`signoff_${name}`, { invoke }));
    }
  }
}
