import { stateWords } from '../labels';
import { THREAD_STATES, type Progress, type ThreadView } from '../view';

export interface TallyPart {
  state: Progress['state'] | 'resolved';
  /** Such as `2 untouched (1 "fixed")`. */
  label: string;
  threads: string[];
}

/** What became of the threads of the last round that sent any, and of older ones that are sent again. */
export function tallyOf(threads: readonly ThreadView[]): TallyPart[] {
  const last = threads.reduce((most, { progress }) => Math.max(most, progress?.since ?? 0), 0);
  const counted = threads.filter(
    ({ progress, due }) => progress?.since !== undefined && (progress.since === last || due),
  );
  return [...THREAD_STATES, 'resolved' as const].flatMap((state): TallyPart[] => {
    const own = counted.filter(
      ({ resolved, progress }) => (resolved ? 'resolved' : progress?.state) === state,
    );
    const isDoubtful = state === 'untouched' || state === 'to-check';
    const claims = isDoubtful ? own.filter(({ progress }) => progress?.isClaimed).length : 0;
    const words = state === 'resolved' ? state : stateWords(state);
    const label = `${own.length} ${words}${claims > 0 ? ` (${claims} "fixed")` : ''}`;
    return own.length > 0 ? [{ state, label, threads: own.map(({ id }) => id) }] : [];
  });
}
