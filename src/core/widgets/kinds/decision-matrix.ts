import * as z from 'zod/mini';
import type { Answer } from '../../answers';
import { distinct, label, listOf, number, numberFrom, oneOf, text } from '../fields';
import { defineWidget } from '../widget';
import { escaped, joined, markdownTable, named, withNote } from '../words';
import { finderOf, isTooMany } from './cross-references';
import {
  answeredMatrix,
  criterionKey,
  formatTotal,
  optionKey,
  PICK,
  REASON,
  standings,
  type Matrix,
} from './decision-matrix-model';

const byName = (): z.core.$ZodCheck<{ name: string }[]> =>
  distinct('name', ({ name }: { name: string }) => name);

function winnersOf(matrix: Matrix): string {
  const names = standings(matrix).flatMap(({ name, isWinner }) => (isWinner ? [named(name)] : []));
  return names.length > 1 ? `a tie of ${names.join(' and ')}` : (names[0] ?? 'no option');
}

function changePoints(given: Matrix, now: Matrix): string[] {
  const weights = given.criteria.flatMap(({ name, weight }, index) => {
    const changed = now.criteria[index]?.weight;
    return changed === weight
      ? []
      : [`Change the weight of ${named(name)} from ${weight} to ${changed}.`];
  });
  const scores = given.options.flatMap((option, at) =>
    given.criteria.flatMap(({ name }, index) => {
      const [was, score] = [option, now.options[at]].map((each) => each?.scores[index] ?? 'none');
      return was === score
        ? []
        : [`Change the score of ${named(option.name)} for ${named(name)} from ${was} to ${score}.`];
    }),
  );
  if (weights.length + scores.length === 0) return [];
  const [before, after] = [winnersOf(given), winnersOf(now)];
  const outcome = before === after ? `still ${after}` : `${after} (it was ${before})`;
  const totals = standings(now).map(({ name, total }) => `${named(name)} ${formatTotal(total)}`);
  return [
    ...weights,
    ...scores,
    `With these changes the winner is ${outcome}. Out of 100: ${totals.join(', ')}.`,
  ];
}

/** Each of the person's notes, with what it is on. */
function notesOf({ criteria, options }: Matrix, answer: Answer): [about: string, note: string][] {
  const places: [string, string][] = [
    ...criteria.map(({ name }): [string, string] => [
      `the criterion ${named(name)}`,
      criterionKey(name),
    ]),
    ...options.map(({ name }): [string, string] => [`the option ${named(name)}`, optionKey(name)]),
    ['this decision', REASON],
  ];
  return places.flatMap(([about, key]) => {
    const note = answer.get(key)?.note;
    return note?.trim() ? [[about, note]] : [];
  });
}

const pickOf = ({ options }: Matrix, answer: Answer): string | undefined =>
  options.find(({ name }) => name === answer.get(PICK)?.choice)?.name;

export const decisionMatrix = defineWidget({
  name: 'decision-matrix',
  use: 'A choice among options scored on weighted criteria, where the weights are open to debate.',
  schema: z.lazy(() =>
    z.pipe(
      z.object({
        question: label,
        block_id: z.optional(label),
        context: z.optional(text),
        recommendation: z.optional(text),
        criteria: listOf(
          z.object({
            name: label,
            weight: numberFrom(0),
            direction: z.optional(oneOf('higher_better', 'lower_better')),
            note: z.optional(text),
          }),
          1,
        ).check(byName()),
        options: listOf(z.object({ name: label, scores: z.record(z.string(), number) }), 2).check(
          byName(),
        ),
      }),
      z.transform((spec, context) => {
        const finder = finderOf(spec.criteria.map(({ name }) => ({ id: name, name })));
        // A score under no criterion is shown, and counts for nothing until it is given a weight.
        for (const word of spec.options.flatMap(({ scores }) => Object.keys(scores)))
          if (!finder.find(word)) finder.add({ id: word, name: word });
        const named = finder.things;
        if (isTooMany(context, 'criteria', named)) return z.NEVER;
        const options = spec.options.map(({ name, scores }) => {
          const given = new Map(
            Object.entries(scores).map(([word, score]) => [finder.find(word), score]),
          );
          return { name, scores: named.map((criterion) => given.get(criterion) ?? null) };
        });
        const criteria = named.map(
          ({ name }, index): (typeof spec.criteria)[number] =>
            spec.criteria[index] ?? { name, weight: 0 },
        );
        return { ...spec, criteria, options };
      }),
    ),
  ),
  example: `question: Where should background jobs be queued?
context: About 40 jobs a second at the peak, and none may be lost.
recommendation: Postgres
criteria:
  - { name: Durability, weight: 5 }
  - { name: Throughput, weight: 2, note: measured on staging }
  - { name: Upkeep, weight: 3, direction: lower_better }
options:
  - { name: Postgres, scores: { Durability: 9, Throughput: 5, Upkeep: 2 } }
  - { name: Redis, scores: { Durability: 5, Throughput: 9, Upkeep: 4 } }
  - { name: Kafka, scores: { Durability: 9, Throughput: 10, Upkeep: 9 } }`,
  heading: ({ question }) => ({ title: question }),

  feedback(spec, answer) {
    const now = answeredMatrix(spec, answer);
    const [pick, winners] = [pickOf(spec, answer), winnersOf(now)];
    const despite = named(pick ?? '') === winners ? '' : ` (by the scores it would be ${winners})`;
    return [
      ...(pick === undefined ? [] : [`Go with ${named(pick)}${despite}.`]),
      ...changePoints(spec, now),
      ...notesOf(spec, answer).map(([about, note]) => withNote(`On ${about}.`, note)),
    ];
  },

  plain(spec, answer) {
    const now = answeredMatrix(spec, answer);
    const totals = new Map(standings(now).map(({ name, total }) => [name, formatTotal(total)]));
    const cell = (value?: number | null, was?: number | null): string =>
      `${value ?? 'none'}${value === was ? '' : ` (was ${was ?? 'none'})`}`;
    const rows = now.criteria.map(({ name, weight, direction, note }, index) => [
      joined('; ', name, direction === 'lower_better' && 'lower is better', note),
      cell(weight, spec.criteria[index]?.weight),
      ...now.options.map(({ scores }, at) => cell(scores[index], spec.options[at]?.scores[index])),
    ]);
    const names = now.options.map(({ name }) => name);
    const pick = pickOf(spec, answer);
    return joined(
      '\n\n',
      spec.context?.trim(),
      markdownTable(
        ['Criterion', 'Weight', ...names],
        [...rows, ['Out of 100', '', ...names.map((name) => totals.get(name) ?? '')]],
      ),
      escaped(`Winner: ${winnersOf(now)}`),
      spec.recommendation && `Recommended: ${spec.recommendation.trim()}`,
      pick && escaped(`Picked: ${pick}`),
      notesOf(spec, answer).map(([about, note]) => escaped(`Note on ${about}: ${note}`)),
    );
  },
});
