/* Runs inside OpenCode, as its plugin. */
import { HEADLESS_VARIABLE } from '../agents/headless';
import { asRecord, textIn, type JsonRecord } from '../agents/jsonl';
import { pluginFile, RESUMED_VARIABLE, SESSION_VARIABLE } from '../agents/opencode/folder';
import { HEADLESS_AGENT } from '../agents/opencode/headless';
import {
  EDIT_TOOLS,
  PLAN_TOOL,
  type OpencodePayload,
  type OpencodeReply,
} from '../agents/opencode/hooks';
import { asString } from '../core/json';
import { watchMail } from '../store/mailbox';
import type { Disposable } from '../store/watch';
import { Copies } from './opencode-copy';
import { runHook } from './run-hook';
import { staysOut, type Scope } from './scope';

/** The part of OpenCode's API that is used. */
interface Opencode {
  directory: string;
  worktree: string;
  client: {
    session: {
      get(options: object): Promise<{ data?: SessionInfo }>;
      messages(options: object): Promise<{ data?: unknown }>;
      promptAsync(options: object): Promise<unknown>;
      abort(options: object): Promise<unknown>;
    };
  };
}

interface SessionInfo {
  parentID?: string;
  slug?: string;
  agent?: string;
  time?: { created: number };
}

interface Published {
  event: { type: string; properties: unknown };
}

interface ToolCall {
  tool: string;
  sessionID: string;
  callID: string;
  args?: unknown;
}

/** A session that the person talks to. Its subagents' sessions count as it. */
interface Session {
  id: string;
  planName: string;
  mail: Disposable;
  /** Those of the last prompt, so that feedback does not take the session out of plan mode. */
  mode?: { agent: unknown; model?: unknown };
  lastReply?: string;
  /** Ends the hooks that wait when the turn does. */
  turn: AbortController;
}

/** Of a session from before Signoff was connected. */
const MOST_EARLIER_MESSAGES = 1000;

class Plugin {
  private readonly sessions = new Map<string, Promise<Session>>();
  /** The hooks that wait, by the id of the question or permission. */
  private readonly waiting = new Map<unknown, AbortController>();
  /** By call: whether the person approved that plan in Signoff. */
  private readonly plans = new Map<unknown, boolean>();

  constructor(
    private readonly opencode: Opencode,
    private readonly home: string,
    private readonly copies: Copies,
  ) {
    const resumed = process.env[RESUMED_VARIABLE];
    Reflect.deleteProperty(process.env, RESUMED_VARIABLE);
    if (resumed) this.sessionOf(resumed).catch(() => undefined);
  }

  get hooks(): object {
    return {
      event: ({ event }: Published) => {
        copyEvent(this.copies, { event });
        // Not awaited, as the next event may be the one that ends this wait.
        void this.onEvent(event.type, asRecord(event.properties)).catch(() => undefined);
      },
      'chat.message': async ({ sessionID }: ToolCall, { parts }: JsonRecord) => {
        const session = await this.sessionOf(sessionID);
        if (session.id === sessionID)
          await this.hook(session, 'chat.message', { text: textIn(parts) });
      },
      'experimental.text.complete': async ({ sessionID }: ToolCall, { text }: JsonRecord) => {
        const session = await this.sessionOf(sessionID);
        if (session.id === sessionID) session.lastReply = asString(text);
      },
      'shell.env': async ({ sessionID }: Partial<ToolCall>, { env }: { env: JsonRecord }) => {
        if (sessionID) env[SESSION_VARIABLE] = (await this.sessionOf(sessionID)).id;
      },
      'tool.execute.before': (call: ToolCall, { args }: JsonRecord) =>
        this.beforeTool({ ...call, args }),
      'tool.execute.after': (call: ToolCall, result: { output: string }) =>
        this.afterTool(call, result),
      dispose: () => this.close(),
    };
  }

  private hook(
    { id }: Pick<Session, 'id'>,
    event: string,
    fields = {},
    signal?: AbortSignal,
  ): Promise<OpencodeReply> {
    const { directory: cwd, worktree } = this.opencode;
    const payload: OpencodePayload = { ...fields, event, session: id, cwd, worktree };
    return runHook<OpencodeReply>(this.home, 'opencode', payload, signal);
  }

  private sessionOf(id: string): Promise<Session> {
    const session = this.sessions.get(id) ?? this.open(id);
    this.sessions.set(id, session);
    return session;
  }

  private async open(id: string): Promise<Session> {
    const { session: api } = this.opencode.client;
    const { data } = await api.get({ path: { id } }).catch(() => ({ data: undefined }));
    if (data?.parentID) return this.sessionOf(data.parentID);
    const earlier = async (): Promise<unknown> =>
      (await api.messages({ path: { id }, query: { limit: MOST_EARLIER_MESSAGES } })).data;
    await this.copies.begin(id, this.opencode.directory, earlier).catch(() => undefined);
    await this.hook({ id }, 'session.opened');
    const stop = (): void => void api.abort({ path: { id } }).catch(() => undefined);
    const prompt = (text: string): void => {
      const body = { ...session.mode, parts: [{ type: 'text', text }] };
      api.promptAsync({ path: { id }, body }).catch(() => undefined);
    };
    const session: Session = {
      id,
      // That agent exists only during a run with no terminal.
      mode: data?.agent === HEADLESS_AGENT ? undefined : { agent: data?.agent },
      planName: `${data?.time?.created}-${data?.slug}.md`,
      mail: watchMail(this.home, { agent: 'opencode', session: id }, { prompt, stop }),
      turn: new AbortController(),
    };
    return session;
  }

  private async close(): Promise<void> {
    const sessions = new Set(await Promise.all(this.sessions.values()));
    this.sessions.clear();
    for (const session of sessions) {
      session.mail.dispose();
      session.turn.abort();
      await this.hook(session, 'session.closed');
    }
  }

  private async beforeTool(call: ToolCall): Promise<void> {
    if (call.tool !== PLAN_TOOL && !EDIT_TOOLS.includes(call.tool)) return;
    const session = await this.sessionOf(call.sessionID);
    const { planName, turn } = session;
    const { allow, deny } = await this.hook(
      session,
      'tool.execute.before',
      { ...call, planName },
      turn.signal,
    );
    // The model gets the message of an error.
    if (deny !== undefined) throw new Error(deny);
    // OpenCode would go on with the tool, and open its dialog after the turn has ended.
    turn.signal.throwIfAborted();
    if (call.tool === PLAN_TOOL) this.plans.set(call.callID, allow === true);
  }

  private async afterTool(call: ToolCall, result: { output: string }): Promise<void> {
    if (call.tool !== PLAN_TOOL && !EDIT_TOOLS.includes(call.tool)) return;
    const { notes } = await this.hook(
      await this.sessionOf(call.sessionID),
      'tool.execute.after',
      call,
    );
    if (notes) result.output += `\n\n${notes}`;
  }

  private async onEvent(type: string, fields: JsonRecord): Promise<void> {
    if (/^(permission|question)\.(replied|rejected)$/.test(type))
      return this.waiting.get(fields.requestID)?.abort();
    if (type === 'permission.asked' || type === 'question.asked') return this.onAsked(type, fields);
    const { role, agent, model, sessionID = fields.sessionID } = asRecord(fields.info);
    const session = await this.sessions.get(asString(sessionID) ?? '');
    if (!session || session.id !== sessionID) return;
    if (type === 'message.updated' && role === 'user') session.mode = { agent, model };
    if (type !== 'session.idle') return;
    session.turn.abort();
    session.turn = new AbortController();
    await this.hook(session, type, { text: session.lastReply });
  }

  /** OpenCode shows its own dialog meanwhile, and the first answer wins. */
  private async onAsked(type: string, fields: JsonRecord): Promise<void> {
    const call = asRecord(fields.tool).callID;
    const isQuestion = type === 'question.asked';
    const route = `/${isQuestion ? 'question' : 'permission'}/${String(fields.id)}/reply`;
    if (isQuestion && this.plans.has(call)) {
      const isApproved = this.plans.get(call);
      this.plans.delete(call);
      return isApproved ? this.post(route, { answers: [['Yes']] }) : undefined;
    }
    const answered = new AbortController();
    this.waiting.set(fields.id, answered);
    const session = await this.sessionOf(String(fields.sessionID));
    const signal = AbortSignal.any([answered.signal, session.turn.signal]);
    const { allow, deny, answers } = await this.hook(session, type, fields, signal);
    this.waiting.delete(fields.id);
    if (answers) await this.post(route, { answers });
    else if (allow) await this.post(route, { reply: 'once' });
    else if (deny !== undefined) await this.post(route, { reply: 'reject', message: deny });
  }

  /** A plugin's client has no method for these routes of the server, but any of its methods takes a `url`. */
  private async post(url: string, body: object): Promise<void> {
    await this.opencode.client.session.promptAsync({ url, body });
  }
}

function copyEvent(copies: Copies, { event }: Published): void {
  try {
    copies.onEvent(event.type, asRecord(event.properties));
  } catch {
    // A full disk must not break the session. OpenCode's own record of it is whole.
  }
}

export function connect(opencode: Opencode, home: string, scope: Scope): object {
  const copies = new Copies(home);
  // A run with no terminal may go on with one of the person's sessions.
  if (process.env[HEADLESS_VARIABLE])
    return { event: (published: Published) => copyEvent(copies, published) };
  return staysOut(scope, pluginFile()) ? {} : new Plugin(opencode, home, copies).hooks;
}
