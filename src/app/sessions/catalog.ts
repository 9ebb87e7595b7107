import type { Agent } from '../../agents/agent';
import { AGENTS } from '../../agents/agents';
import type { ConversationFormat } from '../../agents/conversation';
import { CONVERSATIONS } from '../../agents/conversations';
import { SignoffError } from '../../core/errors';
import type { SessionKey } from '../../core/model';
import type { AgentSession } from '../../store/sessions';
import type { Store } from '../../store/store';
import { statFile } from '../../workspace/file-state';
import { isInside } from '../../workspace/paths';
import { isConnected, setupContext } from '../connect';
import { giveWay } from './give-way';
import { isAlive } from '../succession';
import { readHead, type Head, type Transcript } from './transcript';

/** One of the person's sessions. Its `file` is empty while it has no transcript. */
export interface Conversation extends Transcript {
  id: SessionKey;
  agent: Agent;
  cwd: string;
  title: string;
  changedAt: number;
}

interface Source {
  agent: Agent;
  format: ConversationFormat;
  /** Set if it is connected for these projects only. */
  projects?: string[];
}

interface Found extends Source {
  file: string;
  changedAt: number;
}

interface Scan {
  /** The most recently changed first. */
  files: Found[];
  /** Of the sessions that were running. */
  records: AgentSession[];
  sources: Source[];
}

/** An id becomes an argument of the agent's program, so it must not look like an option or a path. */
const SESSION_ID = /^\w[\w.-]{0,199}$/;
const SHORTEST_REST_MS = 500;
/** Scanning takes at most one part in this many of the time. */
const REST_RATIO = 20;

/** By file. It is the process's, so that a page that reconnects has none read again. */
const heads = new Map<string, Head & { changedAt: number }>();

export const keyOf = ({ agent, session }: SessionKey): string => `${agent}:${session}`;

/** Finds the sessions of the connected agents. A transcript is opened only once it is reached. */
export class Catalog {
  private readonly listed = new Map<string, Conversation>();
  private latest?: { scan: Promise<Scan>; staleAt: number };

  constructor(
    private readonly store: Store,
    private readonly folders: () => string[],
  ) {}

  async agents(): Promise<Agent[]> {
    return (await this.scan()).sources.map(({ agent }) => agent);
  }

  /** Those that run, and then the rest from the most recent. */
  async *conversations(within?: string[]): AsyncGenerator<Conversation> {
    const scan = await this.scan();
    const seen = new Set<string>();
    const makers = [
      ...scan.records.map((record) => () => this.ofRecord(record, scan)),
      ...scan.files.map((found) => () => this.ofFile(found)),
    ];
    for (const make of makers) {
      await giveWay();
      const conversation = make();
      if (!conversation || seen.has(keyOf(conversation.id))) continue;
      seen.add(keyOf(conversation.id));
      this.listed.set(keyOf(conversation.id), conversation);
      if (isWithin(within, conversation.cwd)) yield conversation;
    }
  }

  /** A page's key is only ever compared with those of the sessions that were found. */
  async find(key: string): Promise<Conversation> {
    const known = this.listed.get(key);
    const changedAt = known?.title ? statFile(known.file)?.mtime : undefined;
    if (known && changedAt !== undefined) return { ...known, changedAt };
    for await (const conversation of this.conversations())
      if (keyOf(conversation.id) === key) return conversation;
    throw new SignoffError(
      'not-found',
      'This session is gone, or its agent is no longer connected. Go back to the list.',
    );
  }

  private scan(): Promise<Scan> {
    if (this.latest && performance.now() < this.latest.staleAt) return this.latest.scan;
    const began = performance.now();
    const latest = { scan: this.scanAfresh(), staleAt: Infinity };
    const rest = (): void => {
      const now = performance.now();
      latest.staleAt = now + Math.max(SHORTEST_REST_MS, (now - began) * REST_RATIO);
    };
    latest.scan.then(rest, rest);
    return (this.latest = latest).scan;
  }

  private async scanAfresh(): Promise<Scan> {
    const scan: Scan = { files: [], records: [], sources: this.sources() };
    for (const source of scan.sources) {
      for (const file of source.format.files(this.store.home)) {
        await giveWay();
        const { mtime, mode } = statFile(file) ?? {};
        if (mtime !== undefined && mode !== 'link')
          scan.files.push({ ...source, file, changedAt: mtime });
      }
    }
    for (const record of this.store.sessions.each()) {
      await giveWay();
      if (isAlive(record)) scan.records.push(record);
    }
    scan.files.sort((a, b) => b.changedAt - a.changedAt);
    scan.records.sort((a, b) => b.updatedAt - a.updatedAt);
    return scan;
  }

  private sources(): Source[] {
    return AGENTS.flatMap((agent): Source[] => {
      const format = CONVERSATIONS.get(agent.id);
      const isIn = (project?: string): boolean =>
        isConnected(agent, setupContext(this.store, project));
      if (!format) return [];
      if (isIn()) return [{ agent, format }];
      const projects = this.folders().filter(isIn);
      return projects.length > 0 ? [{ agent, format, projects }] : [];
    });
  }

  private ofFile(found: Found): Conversation | undefined {
    let head = heads.get(found.file);
    if (!head || (head.title === undefined && head.changedAt !== found.changedAt)) {
      head = { ...readHead(found), changedAt: found.changedAt };
      heads.set(found.file, head);
    }
    return head.title === undefined || head.isSubagent ? undefined : this.admit(found, head);
  }

  /** The path that a hook names is not trusted, and Gemini CLI names one that it then deletes. */
  private ofRecord(record: AgentSession, { files, sources }: Scan): Conversation | undefined {
    const source = sources.find(({ agent }) => agent.id === record.agent);
    // A file's name holds one end or the other of its session's id.
    const ends = [record.session.slice(0, 8), record.session.slice(-8)];
    const mayBeIts = ({ agent, file }: Found): boolean =>
      agent === source?.agent && ends.some((end) => file.includes(end));
    for (const found of files.filter(mayBeIts)) {
      const conversation = this.ofFile(found);
      if (conversation?.id.session === record.session) return conversation;
    }
    return source && this.admit({ ...source, file: '', changedAt: record.updatedAt }, record);
  }

  private admit(
    { agent, format, projects, file, changedAt }: Found,
    { session = '', cwd = '', title = '' }: Head,
  ): Conversation | undefined {
    const id = { agent: agent.id, session };
    const isTheirs =
      SESSION_ID.test(session) && isWithin(projects, cwd) && !this.store.sessions.isOwn(id);
    return isTheirs ? { id, agent, format, file, cwd, title, changedAt } : undefined;
  }
}

function isWithin(folders: string[] | undefined, cwd: string): boolean {
  return folders?.some((folder) => cwd !== '' && isInside(folder, cwd)) ?? true;
}
