import type { Decision, Thread } from '../../core/model';
import type { Span } from '../../core/text/span';
import { compareCode, compareGap } from '../../core/thread-states/code';
import { bare, type Comparison } from '../../core/thread-states/comparison';
import { compareProse } from '../../core/thread-states/prose';
import type { Request } from '../../core/thread-states/suggestion';
import { codeUnits, proseUnits } from '../../core/thread-states/units';
import { Vicinity } from '../../core/thread-states/vicinity';
import type { LiveDocument, Version } from '../live-document';
import type { LiveReview } from '../live-review';

/** What has been worked out about one file since one round. Every snapshot of a page asks again. */
interface Since {
  vicinity?: Vicinity;
  /** By thread: where each that the round's packet held is now. */
  places?: [string, Span][];
  /** By a thread's id and version. */
  comparisons: Map<string, Comparison>;
}

/** By the file's present version, and then by the round. */
const remembered = new WeakMap<Version, Map<number, Since>>();

export function requestOf({ kind, messages }: Thread): Request {
  return { kind, text: messages[0].text };
}

/** What the text alone says became of a thread since a verdict. */
export function compareText(live: LiveReview, thread: Thread, decision: Decision): Comparison {
  const source = thread.file === undefined ? undefined : live.source(thread.file);
  if (!source) return bare('to-check');
  const rounds = remembered.get(source.current) ?? new Map<number, Since>();
  const since = rounds.get(decision.round) ?? { comparisons: new Map<string, Comparison>() };
  remembered.set(source.current, rounds.set(decision.round, since));
  const key = `${thread.id} ${thread.version} ${thread.kind}`;
  const comparison = since.comparisons.get(key) ?? compareIn(live, source, thread, decision, since);
  // A draft's version of a thread is used again for the next keystroke's words.
  if (live.review.threads.get(thread.id)?.version === thread.version)
    since.comparisons.set(key, comparison);
  return comparison;
}

function compareIn(
  live: LiveReview,
  { file, current, isCode, exists }: LiveDocument,
  thread: Thread,
  decision: Decision,
  since: Since,
): Comparison {
  const [{ anchor, side }, { text }, then] = [thread, current, decision.revisions[file]];
  if (then === undefined) return bare('to-check');
  const { place } = live.place(thread);
  if (!live.isRevised(file, then, current)) return bare(place ? 'untouched' : 'to-check');
  if (isCode && !exists && (!anchor || side)) return bare('removed');
  const earlier = live.linesOf(file, then)?.text;
  if (side) {
    const stood = live.counterpartIn(thread, then);
    return stood && earlier !== undefined ? compareGap(stood, earlier, text) : bare('to-check');
  }
  const old = live.passageAt(thread, decision);
  if (!old) return bare('to-check');
  // Its text was gone already when it was sent, so only its coming back can be seen.
  if (old.text !== earlier) return bare(place ? 'changed' : 'to-check');

  const vicinity = (since.vicinity ??= new Vicinity(
    earlier,
    text,
    isCode ? codeUnits : proseUnits,
  ));
  const others = (): Span[] =>
    (since.places ??= placesOf(live, file, decision)).flatMap(([id, span]) =>
      id === thread.id ? [] : span,
    );
  const compare = isCode ? compareCode : compareProse;
  return compare(requestOf(thread), old, place && { ...place, text }, { vicinity, others });
}

function placesOf(live: LiveReview, file: string, { threads }: Decision): [string, Span][] {
  return threads.flatMap((id): [string, Span][] => {
    const thread = live.review.threads.get(id);
    const { place } = thread?.file === file && !thread.side ? live.place(thread) : {};
    return place ? [[id, place]] : [];
  });
}
