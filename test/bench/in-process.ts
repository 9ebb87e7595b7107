import { Sandbox } from '../support/sandbox';

/** Runs `measure` in this process, with a sandbox's environment in place of the machine's. */
export async function isolated(measure) {
  const [sandbox, machine] = [new Sandbox(), process.env];
  process.env = { ...sandbox.env };
  try {
    return await measure(sandbox);
  } finally {
    process.env = machine;
    sandbox.dispose();
  }
}

export const timed = (work) => async (round) => {
  const began = performance.now();
  await work(round);
  return performance.now() - began;
};
