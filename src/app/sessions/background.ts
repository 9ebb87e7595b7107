/* Turns that the person runs with no terminal. They belong to the process, and outlive any page. */
import { describeError } from '../../core/errors';
import type { Sessions } from '../../store/sessions';
import { markOf } from '../../workspace/processes';
import { runHeadless, type Runner } from '../model/agent-model';
import { keyOf, type Conversation } from './catalog';

const turns = new Map<string, { stop: AbortController; ended: Promise<unknown> }>();
const failures = new Map<string, string>();

export const isInBackground = ({ id }: Conversation): boolean => turns.has(keyOf(id));
export const failureOf = ({ id }: Conversation): string | undefined => failures.get(keyOf(id));

/** No hook runs in it, so it is noted among the sessions from here, for every window to see. */
export function startBackgroundTurn(
  sessions: Sessions,
  { id, cwd }: Conversation,
  runner: Runner,
  { prompt, mayEdit }: { prompt: string; mayEdit: boolean },
): void {
  const [key, stop] = [keyOf(id), new AbortController()];
  const record = { ...id, cwd, transcript: sessions.get(id)?.transcript, idle: false, pids: [] };
  sessions.put({ ...record, runner: markOf(process.pid) });
  failures.delete(key);
  const onStart = (pid: number): void => sessions.put({ ...record, runner: markOf(pid) });
  const question = { prompt, mayEdit, cwd, session: id.session, signal: stop.signal, onStart };
  const ended = runHeadless(runner, question)
    .finally(() => {
      turns.delete(key);
      // Another window may have resumed it since its process ended, and then there are `pids`.
      if (!sessions.get(id)?.pids.length) sessions.put({ ...record, isEnded: true });
    })
    .catch((error: unknown) => {
      if (!stop.signal.aborted) failures.set(key, describeError(error));
    });
  turns.set(key, { stop, ended });
}

/** Says whether there was one. */
export async function stopBackgroundTurn({ id }: Conversation): Promise<boolean> {
  const turn = turns.get(keyOf(id));
  turn?.stop.abort();
  await turn?.ended;
  return turn !== undefined;
}
