import { isAnswerUnsent } from '../../core/answers';
import { SignoffError } from '../../core/errors';
import {
  changesOf,
  isWritten,
  withWritten,
  writtenDeclarations,
  type Change,
  type Declaration,
} from '../../core/rigs/changes';
import { ENTRY, valuesOf, type Rig } from '../../core/rigs/model';
import { valuesStamp } from '../../core/rigs/written-out';
import { canonicalPath } from '../../workspace/paths';
import { readTextFile } from '../../workspace/text-file';
import { saveAnswer, widgetsOf } from '../answers';
import type { LiveReview } from '../live-review';
import { holds } from './write-back';

/* What a rig has written into style sheets, which its feedback tells the agent not to write again. */

export interface RigPlace {
  file: string;
  key: string;
}

/** An editor's text for a file, where that is not saved. */
export type UnsavedText = (file: string) => string | undefined;

/** By rig: every write of this process, as Undo and Redo can go back to any of them. */
const histories = new WeakMap<LiveReview, Map<string, Declaration[]>>();

export function rigAt(live: LiveReview, { file, key }: RigPlace): Rig | undefined {
  const block = widgetsOf(live, file).find((each) => each.key === key && each.name === 'rig');
  return block?.spec as Rig | undefined;
}

export function noteWritten(live: LiveReview, place: RigPlace, written: Declaration[]): void {
  const own = histories.get(live) ?? new Map<string, Declaration[]>();
  histories.set(live, own.set(place.key, [...(own.get(place.key) ?? []), ...written]));
  save(live, place, written);
}

/** The style sheets that `recheckWritten` reads. */
export function writtenFiles(live: LiveReview): string[] {
  return writingRigs(live).flatMap(({ candidates }) =>
    candidates.map(({ file }) => canonicalPath(file, live.review.root)),
  );
}

/** Counts as written only what is on the disk, where the agent reads it, and not undone in an editor. */
export function recheckWritten(live: LiveReview, unsavedText: UnsavedText): void {
  for (const { place, rig, recorded, candidates, wanted, isSent } of writingRigs(live)) {
    const has = (declaration: Declaration): boolean => {
      const file = canonicalPath(declaration.file, live.review.root);
      return [savedText(file), unsavedText(file)].every(
        (text) => text === undefined || holds(text, declaration, rig),
      );
    };
    // What the agent makes of a value once it has heard of it is no reason to send it again.
    const isUndone = (each: Declaration): boolean =>
      wanted.some(({ property, value }) => property === each.property && value === each.value) &&
      has({ ...each, value: each.was });
    const settled = isSent ? recorded.filter((each) => !isUndone(each)) : [];
    save(live, place, [...settled, ...candidates.filter(has)], candidates);
  }
}

interface WritingRig {
  place: RigPlace;
  rig: Rig;
  recorded: Declaration[];
  /** Those and the earlier ones. */
  candidates: Declaration[];
  wanted: Change[];
  isSent: boolean;
}

function writingRigs(live: LiveReview): WritingRig[] {
  return [...live.review.answers].flatMap(([key, answer]) => {
    const history = histories.get(live)?.get(key);
    // Changing an answer opens a round, which checking out another branch must not do to an old review.
    const isFollowed = history ?? (live.review.roundOpen && answer.entries.has(ENTRY.written));
    const place = { file: answer.file ?? '', key };
    const rig = isFollowed ? rigAt(live, place) : undefined;
    if (!rig) return [];
    const recorded = writtenDeclarations(rig, answer.entries);
    const candidates = [...(history ?? []), ...recorded];
    const wanted = changesOf(rig, valuesOf(rig, answer.entries));
    return { place, rig, recorded, candidates, wanted, isSent: !isAnswerUnsent(answer) };
  });
}

function savedText(file: string): string {
  try {
    return readTextFile(file, file).text;
  } catch (error) {
    if (error instanceof SignoffError) return '';
    throw error;
  }
}

/** Records that `written` are in their style sheets, and that nothing else is at the spots `undone`. */
function save(
  live: LiveReview,
  place: RigPlace,
  written: Declaration[],
  undone?: Declaration[],
): void {
  const answer = new Map(live.review.answers.get(place.key)?.entries);
  const before = answer.get(ENTRY.written)?.choices ?? [];
  const choices = withWritten(answer, written, undone);
  if (undone && choices.length === before.length && choices.every((each) => before.includes(each)))
    return;
  answer.set(ENTRY.written, { choices });
  const rig = rigAt(live, place);
  const isAll =
    rig &&
    !answer.has(ENTRY.vote) &&
    changesOf(rig, valuesOf(rig, answer)).every((change) => isWritten(answer, change));
  const entry = { choices, about: isAll ? valuesStamp(answer) : undefined };
  saveAnswer(live, {
    ...place,
    revision: live.document(place.file)?.current.revision,
    entries: [[ENTRY.written, choices.length > 0 ? entry : null]],
  });
}
