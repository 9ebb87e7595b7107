import fc from 'fast-check';

/** A multiple of the usual number of runs, so that `RUNS` still varies a slow or a quick property. */
export const runs = (factor) => ({ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns * factor) });
