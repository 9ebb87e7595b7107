import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, it, vi } from 'vitest';
import { useIsolation } from '../support/changes';
import { AGENT_STEPS } from '../support/days/agent-steps';
import { Day } from '../support/days/day';
import { Dice } from '../support/days/dice';
import { PERSON_STEPS } from '../support/days/person-steps';
import { checkPromises } from '../support/days/promises';

const FIRST = Number(process.env.SEED ?? 1);
const DAYS = Number(process.env.DAYS ?? 40);
const STEPS_A_DAY = 30;

const STEPS = { ...AGENT_STEPS, ...PERSON_STEPS };
/** Any other step has the weight 1. */
const WEIGHTS = {
  askOnPlan: 4,
  askOnChanges: 3,
  comment: 5,
  type: 2,
  requestChanges: 5,
  approve: 2,
  revert: 2,
  kill: 2,
  reply: 2,
};
const BAG = Object.keys(STEPS).flatMap((name) => Array(WEIGHTS[name] ?? 1).fill(name));

afterEach(() => vi.restoreAllMocks());

// `SEED=17 DAYS=1` plays one day again.
it.each(Array.from({ length: DAYS }, (_, index) => FIRST + index))(
  'keeps the promises on day %i',
  async (seed) => {
    vi.spyOn(fs, 'fsyncSync').mockReturnValue();
    const dice = new Dice(seed);
    const day = await new Day(useIsolation(), dice).begin();
    try {
      for (let count = 0; count < STEPS_A_DAY; count++) {
        await STEPS[count === 0 ? dice.pick(['askOnPlan', 'askOnChanges']) : dice.pick(BAG)](day);
        // Lets the agents that wait hear of it.
        await sleep(1);
        checkPromises(day);
      }
    } catch (error) {
      error.message += `\n\nThe day so far:\n${day.story.join('\n')}`;
      throw error;
    } finally {
      await day.end();
    }
  },
);
