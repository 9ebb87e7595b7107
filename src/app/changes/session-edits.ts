import * as z from 'zod/mini';
import { AGENTS } from '../../agents/agents';
import { fileStateSchema } from '../../core/events';
import type { Review, SessionKey } from '../../core/model';
import { compareMoments, type Moment } from '../../core/moments';
import { isSameSession, sessionKeyOf } from '../../core/session-keys';
import { EditLog } from '../../store/edit-log';
import type { Store } from '../../store/store';
import type { ReadFile } from '../../workspace/file-state';
import { canonicalPath, isInside } from '../../workspace/paths';
import { carriesOn } from '../succession';
import { reportedFile } from './log-edit';

export interface SessionEdit extends Moment {
  file: string;
  before: () => ReadFile | null;
}

export interface KnownSession extends SessionKey {
  transcript?: string;
  /** Whether its hooks have reported, as opposed to its transcript having been found. */
  isConnected: boolean;
  /** The store's tick when its hooks last reported, if it can have edited nothing since. */
  quietSince?: number;
  activeAt: number;
}

/** A file's time can lag behind the clock. */
export const CLOCK_SLACK_MS = 2000;

const loggedSchema = z.lazy(() =>
  z.object({
    call: z.string(),
    file: z.string(),
    at: z.number(),
    tick: z.optional(z.number()),
    isDone: z.boolean(),
    before: z.nullable(fileStateSchema),
    copy: z.optional(z.string()),
  }),
);

/** The sessions that have worked in some folders, the most recently active first. */
export function sessionsIn(store: Store, folders: readonly string[]): KnownSession[] {
  const connected = store.sessions
    .list({ withEnded: true })
    .filter(({ cwd }) => cwd && folders.some((folder) => isInside(folder, canonicalPath(cwd))))
    .map(({ agent, session, transcript, updatedAt, isEnded, idle, tick }): KnownSession => {
      const activeAt = Math.max(
        updatedAt,
        new EditLog(store.home, { agent, session }).changedAt() ?? 0,
      );
      const quietSince = isEnded || idle ? tick : undefined;
      return {
        agent,
        session,
        transcript,
        isConnected: true,
        quietSince,
        activeAt,
      };
    });
  const found = AGENTS.flatMap((agent) =>
    folders
      .filter((folder) => !folders.some((other) => other !== folder && isInside(other, folder)))
      .flatMap((folder) => agent.transcriptsIn(folder))
      .map(({ session, file, changedAt }): KnownSession => ({
        agent: agent.id,
        session,
        transcript: file,
        isConnected: false,
        activeAt: changedAt,
      })),
  ).filter((session) => !connected.some((known) => isSameSession(known, session)));
  return [...connected, ...found].sort((a, b) => b.activeAt - a.activeAt);
}

/** By the agent's id for the tool call. */
export function loggedEdits(store: Store, session: SessionKey): Map<string, SessionEdit> {
  const log = new EditLog(store.home, session);
  const begun = new Map<string, SessionEdit['before']>();
  const edits = new Map<string, SessionEdit>();
  for (const line of log.read()) {
    const { data: logged } = loggedSchema.safeParse(line);
    if (!logged) continue;
    const { call, file, at, tick, isDone, before: state, copy } = logged;
    const key = `${call} ${file}`;
    const before = (): ReadFile | null => {
      if (!state || copy === undefined) return state;
      const bytes = log.copy(copy, state.size);
      return bytes ? { ...state, bytes } : { mode: state.mode, unread: 'lost' };
    };
    if (!isDone) {
      begun.set(key, before);
      continue;
    }
    const id = edits.has(call) ? `${call} ${edits.size}` : call;
    edits.set(id, { file, at, tick, before: begun.get(key) ?? before });
    begun.delete(key);
  }
  return edits;
}

/**
 * Oldest first: those that its hooks reported, and from its transcript those that they missed.
 * `keep` logs the latter, as what a file held may not be possible to work out once it changes again.
 */
export async function editsOf(
  store: Store,
  session: SessionKey & { transcript?: string },
  { keep = false } = {},
): Promise<SessionEdit[]> {
  const agent = AGENTS.find(({ id }) => id === session.agent);
  const told = agent && session.transcript ? await agent.editsIn(session.transcript) : [];
  const logged = loggedEdits(store, session);
  const missed = told
    .filter(({ call }) => !logged.has(call))
    .map(({ call, file: named, at, before }) => {
      const file = canonicalPath(named);
      return { call, file, at, before: () => reportedFile(file, before()) };
    });
  // Newest first, as each is worked out from the next.
  for (const edit of keep ? missed.toReversed() : []) {
    const before = edit.before();
    new EditLog(store.home, session).append({ ...edit, isDone: true, before }, before?.bytes);
  }
  return [...logged.values(), ...missed].sort(compareMoments);
}

/** The edits in some folders that are a review's own work, oldest first, and those of other sessions beside it. */
export async function editsFor(
  store: Store,
  { session, tracking, decisions, submissions }: Review,
  folders: readonly string[],
): Promise<{ own: SessionEdit[]; others: SessionEdit[] }> {
  if (!session && !tracking) return { own: [], others: [] };
  const known = sessionsIn(store, folders);
  const transcript =
    session &&
    (known.find((each) => isSameSession(each, session)) ?? store.sessions.get(session))?.transcript;
  const own = session ? await editsOf(store, { ...session, transcript }, { keep: true }) : [];
  const start: Moment = tracking ?? decisions[0] ?? { at: Infinity };
  const wasActive = ({ activeAt, quietSince = Infinity }: KnownSession): boolean =>
    start.tick === undefined ? activeAt > start.at - CLOCK_SLACK_MS : quietSince > start.tick;
  const rest = known.filter(
    (each) => each.isConnected && !isSameSession(each, session) && wasActive(each),
  );
  const owners = submissions.flatMap(({ requester, isElsewhere }) =>
    isElsewhere ? [] : (sessionKeyOf(requester) ?? []),
  );
  const tookTurns = (a: SessionKey, b: SessionKey): boolean =>
    carriesOn(store.sessions, a, b) || carriesOn(store.sessions, b, a);
  // A snapshot of no session covers them all. Another session handed its work on, as by `/clear`, if it ran beside none of the review's.
  const isOwn = (other: KnownSession): boolean =>
    !session ||
    (tracking !== undefined &&
      carriesOn(store.sessions, other, session) &&
      owners.every((owner) => tookTurns(owner, other)));
  const editsBy = (sessions: KnownSession[]): SessionEdit[] =>
    sessions.flatMap((each) => [...loggedEdits(store, each).values()]);
  return {
    own: [...editsBy(rest.filter(isOwn)), ...own].sort(compareMoments),
    others: editsBy(rest.filter((each) => !isOwn(each))),
  };
}

/** What each file held before its first edit from the moment `since` on. */
export function firstEdits(
  edits: readonly SessionEdit[],
  since: Moment,
): Map<string, ReadFile | null> {
  const firsts = new Map<string, ReadFile | null>();
  for (const edit of edits)
    if (compareMoments(edit, since) >= 0 && !firsts.has(edit.file))
      firsts.set(edit.file, edit.before());
  return firsts;
}
