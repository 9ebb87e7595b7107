/** Aborts at Ctrl+C and the like. An agent has a process group of its own, which those do not reach. */
export async function interruptible<Result>(
  run: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  for (const name of names) process.once(name, abort);
  try {
    return await run(stop.signal);
  } finally {
    for (const name of names) process.off(name, abort);
  }
}
