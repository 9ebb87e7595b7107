import { answerCall, type HandlersOf, type HostSession } from '../../core/calls';
import { SignoffError } from '../../core/errors';
import { classifyLink } from '../../core/markdown/links';
import { MOST_PROMPT, type ListedSession } from '../../core/sessions/model';
import {
  AGENT_CALLS,
  type AgentCalls,
  type AgentInput,
  type AgentOutput,
  type Outcome,
} from '../../core/sessions/protocol';
import { toLf } from '../../core/text/line-ends';
import { withoutControls } from '../../core/text/words';
import type { Store } from '../../store/store';
import { actOnce } from './attempts';
import { failureOf } from './background';
import { Catalog, keyOf, type Conversation } from './catalog';
import { resumeSession } from './resume';
import type { Target } from './running';
import { Search } from './search';
import { sendPrompt } from './send';
import { activityOf } from './state';
import { ownProcessOf, quitAgent, stopTurn } from './stop';
import type { AgentTerminals } from './terminals';
import { readPiece } from './transcript';
import { Waits, type AwaitedReview } from './waits';

export interface AgentsHost {
  post(message: unknown): void;
  explain(error: unknown): string;
  /** False in an untrusted workspace. */
  mayRunPrograms(): boolean;
  folders(): string[];
  openReview?(id: string): unknown;
  /** Given only the address of a web page. */
  openLink?(url: string): unknown;
  terminals?: AgentTerminals;
}

const STATE_ORDER = ['waiting', 'working', 'idle', 'ended'];

/** The host's end of one Agents page. It only answers, and holds no timer, watcher or file. */
export class AgentsSession implements HostSession {
  private readonly catalog: Catalog;
  private readonly waits: Waits;
  private searching?: { attempt: string; search: Search };
  private isDisposed = false;

  private readonly handlers: HandlersOf<AgentCalls> = {
    list: (input) => this.list(input),
    read: (input) => this.read(input),
    search: (input) => this.search(input),
    send: ({ key, prompt, attempt }) =>
      this.act(key, attempt, (target) => {
        if (!cleaned(prompt)) throw new SignoffError('bad-input', 'Write a prompt first.');
        return sendPrompt(target, cleaned(prompt));
      }),
    resume: ({ key, prompt, mayEdit, attempt }) =>
      this.act(key, attempt, (target) =>
        resumeSession(target, { prompt: cleaned(prompt), mayEdit }),
      ),
    stop: ({ key }) => this.act(key, undefined, stopTurn),
    quit: ({ key }) => this.act(key, undefined, quitAgent),
    openReview: async ({ id }) => {
      if (!this.store.summary(id))
        throw new SignoffError('not-found', 'That review is gone. Go back to the list.');
      await this.host.openReview?.(id);
    },
    openLink: async ({ href }) => {
      const target = classifyLink(href);
      if (target.type === 'web') await this.host.openLink?.(target.url);
    },
  };

  constructor(
    private readonly store: Store,
    private readonly host: AgentsHost,
  ) {
    this.catalog = new Catalog(store, () => host.folders());
    this.waits = new Waits(store);
  }

  receive(message: unknown): Promise<void> {
    return answerCall(message, {
      table: AGENT_CALLS,
      handlerOf: (name) => this.handlers[name],
      post: (reply) => this.isDisposed || this.host.post(reply),
      explain: (error) => this.host.explain(error),
    });
  }

  /** What was sent, stopped or resumed goes on. */
  dispose(): void {
    this.isDisposed = true;
    this.searching = undefined;
  }

  private conversations(isLocal: boolean): AsyncGenerator<Conversation> {
    const folders = this.host.folders();
    return this.catalog.conversations(isLocal && folders.length > 0 ? folders : undefined);
  }

  private describe(conversation: Conversation, waits: Map<string, AwaitedReview>): ListedSession {
    const { id, agent, cwd: folder, title, changedAt } = conversation;
    const [key, record] = [keyOf(id), this.store.sessions.get(id)];
    const review = waits.get(key);
    const { state, mayWait } = review
      ? { state: 'waiting' as const, mayWait: undefined }
      : activityOf(conversation, record);
    return { key, agent: agent.name, folder, title, changedAt, state, mayWait, review };
  }

  private async list({ count, isLocal }: AgentInput<'list'>): Promise<AgentOutput<'list'>> {
    const waits = this.waits.now();
    const sessions: ListedSession[] = [];
    for await (const conversation of this.conversations(isLocal))
      if (sessions.push(this.describe(conversation, waits)) > count) break;
    const hasMore = sessions.splice(count).length > 0;
    const rank = ({ state }: ListedSession): number => STATE_ORDER.indexOf(state);
    return {
      sessions: sessions.sort((a, b) => rank(a) - rank(b)),
      hasMore,
      connected: (await this.catalog.agents()).map(({ name }) => name),
      hasFolders: this.host.folders().length > 0,
    };
  }

  private async read({ key, ...place }: AgentInput<'read'>): Promise<AgentOutput<'read'>> {
    const conversation = await this.catalog.find(key);
    return {
      // In this order, so that a session that is shown as finished has its last words.
      session: this.describe(conversation, this.waits.now()),
      piece: readPiece(conversation, place),
      resumesIn: this.host.terminals ? 'terminal' : 'background',
      failure: failureOf(conversation),
    };
  }

  private async search(input: AgentInput<'search'>): Promise<AgentOutput<'search'>> {
    const { query, isLocal, attempt } = input;
    if (this.searching?.attempt !== attempt)
      this.searching = { attempt, search: new Search(query, this.conversations(isLocal)) };
    const { matches, progress } = await this.searching.search.step();
    const waits = this.waits.now();
    const hits = matches.map(({ conversation, ...match }) => ({
      ...match,
      session: this.describe(conversation, waits),
    }));
    return { hits, progress };
  }

  private act(
    key: string,
    attempt: string | undefined,
    deed: (target: Target) => Promise<Outcome>,
  ): Promise<Outcome> {
    return actOnce(key, attempt, async () => {
      const target: Target = {
        store: this.store,
        conversation: await this.catalog.find(key),
        terminals: this.host.terminals,
        mayRunPrograms: this.host.mayRunPrograms(),
      };
      const outcome = await deed(target);
      return { ...outcome, canQuit: outcome.canQuit && ownProcessOf(target) !== undefined };
    });
  }
}

function cleaned(prompt: string): string {
  if (prompt.length <= MOST_PROMPT) return withoutControls(toLf(prompt)).trim();
  throw new SignoffError(
    'limit',
    `The prompt has ${prompt.length} characters, and the limit is ${MOST_PROMPT}. Put it in a file, and name that.`,
  );
}
