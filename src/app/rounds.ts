import { SignoffError } from '../core/errors';
import { visibleThreads } from '../core/model';
import type { CallOutput } from '../core/protocol';
import type { Version } from './live-document';
import type { LiveReview } from './live-review';
import { Placer } from './placer';

/** A file as a round ended on it. */
export function versionIn(live: LiveReview, file: string, round: number): Version {
  const revision = live.review.decisions.find((decision) => decision.round === round)?.revisions[
    file
  ];
  const text = revision && live.textOf(revision);
  if (revision && text !== undefined) return { revision, text };
  throw new SignoffError(
    'not-found',
    `The text of round ${round} is not in the store. Compare with another round.`,
  );
}

export function readRound(live: LiveReview, file: string, round: number): CallOutput<'readRound'> {
  const version = versionIn(live, file, round);
  const placer = new Placer((revision) => live.textOf(revision));
  const places: CallOutput<'readRound'>['places'] = {};
  for (const { id, anchor, anchoredAfter, file: own } of visibleThreads(live.review)) {
    if (anchor && own === file)
      places[id] = placer.place(anchor, live.revisionsOf(file, anchoredAfter, round - 1), version);
  }
  return { text: version.text, places };
}
