/* Runs inside pi, as its extension. */
import { asRecord, textIn, type JsonRecord } from '../agents/jsonl';
import { extensionFile, SESSION_VARIABLE } from '../agents/pi/folder';
import { EDIT_TOOLS } from '../agents/pi/hooks';
import { truncated, withoutControls } from '../core/text/words';
import { watchMail } from '../store/mailbox';
import { mayWantPermissions } from '../store/permissions-wanted';
import type { Disposable } from '../store/watch';
import { runHook } from './run-hook';
import { staysOut, type Scope } from './scope';

/** The part of pi's API that is used. */
interface Pi {
  on(event: string, handle: (event: JsonRecord, context: Context) => unknown): void;
  sendUserMessage(text: string, options: { deliverAs: 'followUp' }): void;
}

interface Context {
  cwd: string;
  hasUI: boolean;
  signal?: AbortSignal;
  abort(): void;
  ui: { select(title: string, options: string[]): Promise<string | undefined> };
  sessionManager: { getSessionId(): string; getSessionFile(): string | undefined };
}

type Decision = Partial<{ behavior: 'allow' | 'deny'; message: string }>;

const READ_TOOLS = ['read', 'grep', 'find', 'ls'];
const MOST_CONFIRMED = 2000;

export function connect(pi: Pi, home: string, scope: Scope): void {
  if (staysOut(scope, extensionFile())) return;
  let mail: Disposable | undefined;
  /** As a window last had it. Closing or reloading that window does not let tools through. */
  let isOptedIn = mayWantPermissions(home) ?? false;
  const hook = (event: JsonRecord, context: Context, signal?: AbortSignal): Promise<Decision> => {
    const { cwd, sessionManager: sessions } = context;
    const session = { session: sessions.getSessionId(), transcript: sessions.getSessionFile() };
    return runHook(home, 'pi', { ...event, ...session, cwd }, signal);
  };

  /** pi asks for no permissions itself, so with no answer from Signoff this does. */
  const refusal = async (call: JsonRecord, context: Context): Promise<string | undefined> => {
    const { behavior, message } = await hook(
      { ...call, type: 'permission' },
      context,
      context.signal,
    );
    if (behavior) return behavior === 'allow' ? undefined : (message ?? 'The user denied this.');
    const input = withoutControls(truncated(JSON.stringify(call.input, null, 2), MOST_CONFIRMED));
    const isAllowed =
      context.hasUI &&
      !context.signal?.aborted &&
      // A stray Enter takes the first.
      (await context.ui.select(`Allow ${String(call.toolName)}?\n${input}`, ['No', 'Yes'])) ===
        'Yes';
    return isAllowed ? undefined : 'The user did not allow this.';
  };

  pi.on('session_start', async (event, context) => {
    const session = context.sessionManager.getSessionId();
    process.env[SESSION_VARIABLE] = session;
    mail?.dispose();
    mail = watchMail(
      home,
      { agent: 'pi', session },
      {
        prompt: (text) => pi.sendUserMessage(text, { deliverAs: 'followUp' }),
        stop: () => context.abort(),
      },
    );
    await hook(event, context);
  });
  pi.on('message_start', async ({ message }, context) => {
    const { role, content } = asRecord(message);
    if (role === 'user') await hook({ type: 'prompt', text: textIn(content) }, context);
  });
  pi.on('tool_call', async (call, context) => {
    const tool = String(call.toolName);
    isOptedIn = mayWantPermissions(home) ?? isOptedIn;
    const isGated = isOptedIn && !READ_TOOLS.includes(tool);
    const reason = isGated ? await refusal(call, context) : undefined;
    if (reason !== undefined) return { block: true, reason };
    if (EDIT_TOOLS.includes(tool)) await hook(call, context);
    return undefined;
  });
  pi.on('tool_result', async (result, context) => {
    if (EDIT_TOOLS.includes(String(result.toolName))) await hook(result, context);
  });
  pi.on('agent_end', ({ type }, context) => hook({ type }, context));
  pi.on('session_shutdown', async (event, context) => {
    mail?.dispose();
    await hook(event, context);
  });
}
