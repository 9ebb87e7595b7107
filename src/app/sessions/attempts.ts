import type { Outcome } from '../../core/sessions/protocol';

const MOST_REMEMBERED = 100;

/** These are the process's, as a page whose connection dropped asks again through a new session. */
const attempts = new Map<string, Promise<Outcome>>();
const queues = new Map<string, Promise<unknown>>();

/** Does a deed once for each `attempt`, and one at a time for a session, so that keys never mingle. */
export function actOnce(
  session: string,
  attempt: string | undefined,
  deed: () => Promise<Outcome>,
): Promise<Outcome> {
  const name = attempt && `${session} ${attempt}`;
  const known = name && attempts.get(name);
  if (known) return known;
  const outcome = Promise.resolve(queues.get(session)).then(deed);
  const settled: Promise<unknown> = outcome
    // One that was refused may be made again.
    .catch(() => name && attempts.delete(name))
    .then(() => queues.get(session) === settled && queues.delete(session));
  queues.set(session, settled);
  if (name) attempts.set(name, outcome);
  const [oldest = ''] = attempts.keys();
  if (attempts.size > MOST_REMEMBERED) attempts.delete(oldest);
  return outcome;
}
