/* `signoff/copilot`: handlers for a program that runs Copilot through its SDK. */
import path from 'node:path';
import type { HookEvent } from '../agents/agent';
import { sessionFile } from '../agents/copilot/folder';
import { PLAN_TOOL } from '../agents/copilot/hooks';
import { sdkElicitation, sdkPermission, sdkPlan, sdkQuestion } from '../agents/copilot/sdk';
import { approvalNotes, type Happening } from '../agents/tool-calls';
import { handleHookEvent } from '../app/hook';
import { signoffHome } from '../store/home';
import type { CopilotHandlers, CopilotOptions } from './copilot-types';

const AGENT = { id: 'copilot', name: 'Copilot' };
const NO_ANSWER = 'The user is not available, and gave no answer.';

/** Resolves to the agent's answer, if the person gave one. */
async function tell<Reply>(
  session: string,
  happening: Happening,
  { home = signoffHome(), cwd = '.', signal }: CopilotOptions,
): Promise<Reply | undefined> {
  let reply: Reply | undefined;
  const transcript = sessionFile(session, 'events.jsonl');
  const event: HookEvent = { ...happening, session, transcript, cwd: path.resolve(cwd) };
  await handleHookEvent(event, {
    agent: AGENT,
    home,
    hasNoDialog: true,
    isGone: () => signal?.aborted ?? false,
    answer: (output) => (reply = output as Reply),
  });
  return reply;
}

type Result<Name extends Exclude<keyof CopilotHandlers, 'hooks'>> = Awaited<
  ReturnType<CopilotHandlers[Name]>
>;

export function copilotHandlers(options: CopilotOptions = {}): CopilotHandlers {
  const approved = new Set<string>();
  return {
    async onExitPlanModeRequest(request, { sessionId }) {
      const plan = sdkPlan(request, sessionId, path.resolve(options.cwd ?? '.'));
      const isAnswered = (): boolean => options.signal?.aborted ?? false;
      const result = await tell<Result<'onExitPlanModeRequest'>>(
        sessionId,
        { ...plan, isAnswered },
        options,
      );
      if (result?.approved) approved.add(sessionId);
      return result ?? { approved: false, feedback: NO_ANSWER };
    },
    hooks: {
      // The SDK drops the feedback of an approval.
      async onPostToolUse({ toolName }, { sessionId }) {
        if (toolName !== PLAN_TOOL || !approved.delete(sessionId)) return undefined;
        const accepted = { type: 'plan-accepted', reply: approvalNotes } as const;
        return { additionalContext: await tell<string>(sessionId, accepted, options) };
      },
    },
    onPermissionRequest: async (request, { sessionId }) =>
      (await tell<Result<'onPermissionRequest'>>(sessionId, sdkPermission(request), options)) ?? {
        kind: 'user-not-available',
      },
    onUserInputRequest: async (request, { sessionId }) =>
      (await tell<Result<'onUserInputRequest'>>(sessionId, sdkQuestion(request), options)) ?? {
        answer: NO_ANSWER,
        wasFreeform: true,
      },
    onElicitationRequest: async (request) =>
      (await tell<Result<'onElicitationRequest'>>(
        request.sessionId,
        sdkElicitation(request),
        options,
      )) ?? {
        action: 'cancel',
      },
  };
}

export async function endCopilotSession(
  sessionId: string,
  options: CopilotOptions = {},
): Promise<void> {
  await tell(sessionId, { type: 'session-ended' }, options);
}
