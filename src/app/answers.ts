import { conflictsOf, type AnswerUpdate } from '../core/answer-updates';
import { isSameEntry } from '../core/answers';
import { SignoffError } from '../core/errors';
import { isMarkdownPath } from '../core/markdown/title';
import type { PacketAnswer } from '../core/packet';
import { isRigPath } from '../core/pages/paths';
import type { WidgetBlock } from '../core/widgets/block';
import {
  packetAnswers,
  pointsAsGiven,
  withAnswerKeys,
  type AnsweredDocument,
} from '../core/widgets/feedback';
import { readWidgets, type ReadOptions } from '../core/widgets/read';
import { displayPath } from '../workspace/paths';
import type { LiveReview } from './live-review';
import { templateFinder } from './rigs/templates';

const MOST_REMEMBERED = 8;
/** By revision, with the user's templates that were looked for. The preview asks again at every keystroke. */
const remembered = new Map<
  string,
  { blocks: WidgetBlock[]; templates: Map<string, string | undefined> }
>();

/** A document's widgets in a revision, or as it is now, under the keys of their answers. */
export function widgetsOf(live: LiveReview, file: string, revision?: string): WidgetBlock[] {
  const current = live.document(file)?.current;
  const wanted = revision ?? current?.revision;
  if (wanted === undefined || !(isMarkdownPath(file) || isRigPath(file))) return [];
  const [key, find] = [`${wanted} ${file}`, templateFinder(live.store.home, live.review.root)];
  let known = remembered.get(key);
  if (!known || [...known.templates].some(([name, text]) => find(name)?.text !== text)) {
    const text = wanted === current?.revision ? current.text : live.textOf(wanted);
    if (text === undefined) return [];
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    const templates = new Map<string, string | undefined>();
    const findTemplate: typeof find = (name) => {
      const found = find(name);
      templates.set(name, found?.text);
      return found;
    };
    known = { blocks: readableWidgets(text, { path: file, findTemplate }), templates };
    remembered.set(key, known);
  }
  return withAnswerKeys(known.blocks, file, live.review.answers);
}

/** A document that is nested too deeply is shown as source, and so has no widgets. */
function readableWidgets(text: string, options: ReadOptions): WidgetBlock[] {
  try {
    return readWidgets(text, options);
  } catch (error) {
    if (error instanceof SignoffError) return [];
    throw error;
  }
}

/**
 * Stores the text that the answer was given on too, so that it can be told even if its widget goes.
 * Returns the items that it left as they were, because they have been answered elsewhere meanwhile.
 */
export function saveAnswer(live: LiveReview, { replaces, ...change }: AnswerUpdate): string[] {
  let conflicts: string[] = [];
  const text = change.revision && live.textOf(change.revision);
  if (text) live.store.blobs.putText(text);
  live.journal.append(({ answers }) => {
    const stored = answers.get(change.key);
    conflicts = conflictsOf(stored, { ...change, replaces });
    const entries = change.entries.filter(
      ([id, entry]) => !conflicts.includes(id) && !isSameEntry(entry, stored?.entries.get(id)),
    );
    return entries.length > 0 ? [{ type: 'answer-changed', ...change, entries }] : [];
  });
  return conflicts;
}

function answered(live: LiveReview, file: string): AnsweredDocument {
  return {
    path: displayPath(live.review.root, file),
    widgetsIn: (revision) => widgetsOf(live, file, revision),
  };
}

/** What an answer said before a revision reworded its items. */
export function answerAsGiven(live: LiveReview, key: string): string[] {
  const answer = live.review.answers.get(key);
  return answer?.file === undefined ? [] : pointsAsGiven(answered(live, answer.file), key, answer);
}

export function unsentAnswers(live: LiveReview): PacketAnswer[] {
  const { answers } = live.review;
  const files = new Set([...answers.values()].flatMap(({ file }) => file ?? []));
  return [...files].flatMap((file) =>
    packetAnswers(
      answered(live, file),
      [...answers].filter(([, answer]) => answer.file === file),
    ),
  );
}
