import fs from 'node:fs';
import path from 'node:path';
import type { SessionKey } from '../core/model';
import { compareMoments, type Moment } from '../core/moments';
import { listNames, readJson, replaceFile } from './files';
import { nextTick } from './ticks';

/** What an agent's hooks have told about one of its conversations. */
export interface AgentSession extends SessionKey {
  /** At its prompt, with no dialog open, so that Enter sends a message and approves nothing. */
  idle: boolean;
  /** The hook's ancestor processes, the agent among them. */
  pids: number[];
  /** The process that runs it, and when that started, as process ids are reused. */
  runner?: { pid: number; started: string };
  /** The last that was heard is something that it may show a dialog for. */
  mayWait?: boolean;
  /** Signoff has opened it again, and no hook has spoken since. */
  isReopened?: boolean;
  /** The plan that it has proposed and not yet moved on from. */
  proposal?: { review: string; round: number };
  /** Whether anything that it asked may have been put to the person. */
  hasAsked?: boolean;
  cwd?: string;
  transcript?: string;
  /** Its last message, where its hook tells that. */
  lastReply?: string;
  /** It is remembered after its end, as its changes may still be reviewed. */
  isEnded?: boolean;
  /** The other sessions that were running when it started, or was resumed. */
  beside?: SessionKey[];
  /** The store's tick when it first started, and when it was last heard from. */
  startTick?: number;
  tick?: number;
  updatedAt: number;
}

const FORGET_AFTER_MS = 30 * 24 * 60 * 60_000;

/** Every hook event passes through here, so this loads no schema library. */
export class Sessions {
  private readonly folder: string;

  constructor(private readonly home: string) {
    this.folder = path.join(home, 'sessions');
  }

  get(key: SessionKey): AgentSession | undefined {
    return asSession(readJson(this.pathOf(key)));
  }

  /** What is known of its start is kept, unless `session` says otherwise. */
  put(session: Omit<AgentSession, 'updatedAt'>): void {
    const tick = nextTick(this.home);
    const { beside, startTick = tick } = { ...this.get(session), ...session };
    const record = { ...session, beside, startTick, tick, updatedAt: Date.now() };
    replaceFile(this.pathOf(session), JSON.stringify(record));
  }

  remove(key: SessionKey): void {
    fs.rmSync(this.pathOf(key), { force: true });
  }

  /** The most recently heard from first. */
  list({ withEnded = false } = {}): AgentSession[] {
    return [...this.each()]
      .filter(({ isEnded }) => withEnded || !isEnded)
      .sort((a, b) => compareMoments(heardAt(b), heardAt(a)));
  }

  /** All of them, in no order, each read only when it is asked for. */
  *each(): Generator<AgentSession> {
    for (const name of listNames(this.folder, '.json')) {
      const session = asSession(readJson(path.join(this.folder, `${name}.json`)));
      if (!session) continue;
      // An agent that crashed never says that its session ended.
      if (Date.now() - session.updatedAt > FORGET_AFTER_MS) this.remove(session);
      else yield session;
    }
  }

  /** Notes a conversation that Signoff itself began. It leaves a transcript, and is none of the person's. */
  markOwn(key: SessionKey): void {
    replaceFile(path.join(this.folder, 'own', sessionFileName(key)), '');
  }

  isOwn(key: SessionKey): boolean {
    return fs.existsSync(path.join(this.folder, 'own', sessionFileName(key)));
  }

  private pathOf(key: SessionKey): string {
    return path.join(this.folder, `${sessionFileName(key)}.json`);
  }
}

function heardAt({ updatedAt, tick }: AgentSession): Moment {
  return { at: updatedAt, tick };
}

/** A session id comes from a hook payload, and must not be able to name a path. */
export function sessionFileName({ agent, session }: SessionKey): string {
  const escaped = session.replace(/[^a-z\d-]/gi, (character) => `_${character.charCodeAt(0)}`);
  return `${agent}-${escaped.slice(0, 160)}`;
}

function asSession(stored: unknown): AgentSession | undefined {
  const session = stored as Partial<AgentSession> | null | undefined;
  const isWhole =
    typeof session?.agent === 'string' &&
    typeof session.session === 'string' &&
    typeof session.idle === 'boolean' &&
    typeof session.updatedAt === 'number' &&
    Array.isArray(session.pids);
  return isWhole ? (session as AgentSession) : undefined;
}
