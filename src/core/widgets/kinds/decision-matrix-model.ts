import type { Answer } from '../../answers';
import { extentOf } from './chart-model';

export interface Criterion {
  name: string;
  weight: number;
  direction?: 'higher_better' | 'lower_better';
  note?: string;
}

export interface Option {
  name: string;
  /** In the criteria's order. */
  scores: (number | null)[];
}

export interface Matrix {
  criteria: Criterion[];
  options: Option[];
}

export interface Standing {
  name: string;
  /** Out of 100, to one decimal. Absent if nothing that has weight was scored. */
  total?: number;
  /** Several are, in a tie. */
  isWinner: boolean;
}

/** `choice` is the option that the person picked. */
export const PICK = 'pick';
/** `note` is on the decision as a whole. */
export const REASON = 'reason';
/** `number` is its weight. */
export const criterionKey = (name: string): string => JSON.stringify(['criterion', name]);
export const optionKey = (name: string): string => JSON.stringify(['option', name]);
/** `number` is the score, or `flag` says that it was taken away. */
export const scoreKey = (option: string, criterion: string): string =>
  JSON.stringify(['score', option, criterion]);

/** With the person's weights and scores. */
export function answeredMatrix({ criteria, options }: Matrix, answer: Answer): Matrix {
  return {
    criteria: criteria.map((criterion) => ({
      ...criterion,
      weight: answer.get(criterionKey(criterion.name))?.number ?? criterion.weight,
    })),
    options: options.map(({ name, scores }) => ({
      name,
      scores: criteria.map((criterion, index) => {
        const entry = answer.get(scoreKey(name, criterion.name));
        return entry?.flag ? null : (entry?.number ?? scores[index] ?? null);
      }),
    })),
  };
}

/** Best first. Each criterion is scaled over a range that takes in 0, 1 and all of its scores. */
export function standings({ criteria, options }: Matrix): Standing[] {
  const ranges = criteria.map((criterion, index) => {
    const scores = options.flatMap((option) => option.scores[index] ?? []);
    const [low, high] = extentOf([0, 1, ...scores]);
    return { ...criterion, low, high };
  });
  const totals = options.map(({ name, scores }) => {
    let [sum, weights] = [0, 0];
    for (const [index, { weight, direction, low, high }] of ranges.entries()) {
      const score = scores[index] ?? null;
      if (score === null) continue;
      const share = (score - low) / (high - low);
      sum += weight * (direction === 'lower_better' ? 1 - share : share);
      weights += weight;
    }
    return { name, total: weights > 0 ? Math.round((1000 * sum) / weights) / 10 : undefined };
  });
  totals.sort((a, b) => (b.total ?? -1) - (a.total ?? -1));
  return totals.map((each) => ({
    ...each,
    isWinner: each.total !== undefined && each.total === totals[0]?.total,
  }));
}

export const formatTotal = (total: number | undefined): string => total?.toFixed(1) ?? 'no score';
