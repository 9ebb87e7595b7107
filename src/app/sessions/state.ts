import type { SessionState } from '../../core/sessions/model';
import type { AgentSession } from '../../store/sessions';
import { isAlive } from '../succession';
import { lastEntry, type Transcript } from './transcript';

export interface Activity {
  state: SessionState;
  /** Known to be at an empty prompt with no dialog, so that Enter sends a message and does no more. */
  isReady?: boolean;
  mayWait?: boolean;
}

/** For a session that began before its agent was connected, and so runs no hooks. */
const UNHEARD_SILENCE_MS = 30_000;

/** Hooks tell most of it. None reports an interruption, so the transcript has to. */
export function activityOf(
  transcript: Transcript & { changedAt: number },
  record: AgentSession | undefined,
): Activity {
  if (!record)
    return { state: Date.now() - transcript.changedAt < UNHEARD_SILENCE_MS ? 'working' : 'ended' };
  if (!isAlive(record)) return { state: 'ended' };
  const last = lastEntry(transcript);
  const told = transcript.format.activityOf?.(record, last);
  if (told === 'waiting') return { state: 'waiting' };
  const isNewer = (last?.at ?? 0) >= record.updatedAt;
  // A turn can begin with no prompt, as when a task in the background ends.
  if (told === 'working' && isNewer) return { state: 'working' };
  if (record.idle) return { state: 'idle', isReady: true };
  if (record.isReopened) return { state: 'idle' };
  if (last?.kind === 'stopped' && isNewer) return { state: 'idle', isReady: true };
  // Interrupted before its answer, an agent puts the prompt back into its input.
  if (told === 'idle') return { state: 'idle', isReady: last?.kind !== 'prompt' && isNewer };
  const mayWait = told === undefined && record.mayWait === true && !isNewer;
  return { state: 'working', mayWait };
}
