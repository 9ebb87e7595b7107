import { conflictsOf, type AnswerUpdate } from '../core/answer-updates';
import { isSameEntry, type AnswerChange } from '../core/answers';
import { CHECKLIST_KEY } from '../core/checklist/keys';
import { SignoffError } from '../core/errors';
import { isMarkdownPath } from '../core/markdown/title';
import type { Item } from '../core/outbox/items';
import type { PacketAnswer } from '../core/packet';
import { isRigPath } from '../core/pages/paths';
import { withAnswerKeys, type WidgetText } from '../core/widgets/answer-keys';
import type { WidgetBlock } from '../core/widgets/block';
import { packetAnswers, pointsAsGiven, type AnsweredDocument } from '../core/widgets/feedback';
import { readWidgets, type ReadOptions } from '../core/widgets/read';
import { displayPath } from '../workspace/paths';
import { restampChecks } from './checklist/stamps';
import type { LiveReview } from './live-review';
import { templateFinder } from './rigs/templates';

/** An answer is placed from the revision that it was given in, so many can be needed at once. */
const MAX_REMEMBERED = 64;
/** By revision, with the user's templates that were looked for. The preview asks again at every keystroke. */
const remembered = new Map<string, WidgetText & { templates: Map<string, string | undefined> }>();

/** A document's widgets in a revision, or as it is now, under the keys of their answers. */
export function widgetsOf(live: LiveReview, file: string, revision?: string): WidgetBlock[] {
  const wanted = revision ?? live.document(file)?.current.revision;
  if (wanted === undefined || !(isMarkdownPath(file) || isRigPath(file))) return [];
  const texts = new Map<string, WidgetText | undefined>();
  const textIn = (each: string): WidgetText | undefined =>
    texts.has(each) ? texts.get(each) : texts.set(each, widgetText(live, file, each)).get(each);
  const now = textIn(wanted);
  return now ? withAnswerKeys(now, file, live.review.answers, textIn) : [];
}

function widgetText(live: LiveReview, file: string, revision: string): WidgetText | undefined {
  const [key, find] = [`${revision} ${file}`, templateFinder(live.store.home, live.review.root)];
  let known = remembered.get(key);
  if (!known || [...known.templates].some(([name, text]) => find(name)?.text !== text)) {
    const current = live.document(file)?.current;
    const text = revision === current?.revision ? current.text : live.textOf(revision);
    if (text === undefined) return undefined;
    const templates = new Map<string, string | undefined>();
    const findTemplate: typeof find = (name) => {
      const found = find(name);
      templates.set(name, found?.text);
      return found;
    };
    const blocks = readableWidgets(text, { path: file, findTemplate });
    known = { revision, text, blocks, templates };
  }
  // The one used last goes last.
  remembered.delete(key);
  remembered.set(key, known);
  for (const oldest of remembered.keys())
    if (remembered.size > MAX_REMEMBERED) remembered.delete(oldest);
  return known;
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
  const { key, file, revision } = change;
  const isNewResult = ([id, entry]: AnswerChange['entries'][number]): boolean =>
    entry?.choice !== live.review.answers.get(key)?.entries.get(id)?.choice;
  if (key === CHECKLIST_KEY && change.entries.some(isNewResult)) restampChecks(live);
  const blocks =
    file === undefined || revision === undefined ? [] : widgetsOf(live, file, revision);
  const start = blocks.find((block) => block.key === key)?.start;
  live.journal.append(({ answers }) => {
    const stored = answers.get(change.key);
    conflicts = conflictsOf(stored, { ...change, replaces });
    const entries = change.entries.filter(
      ([id, entry]) => !conflicts.includes(id) && !isSameEntry(entry, stored?.entries.get(id)),
    );
    return entries.length > 0 ? [{ type: 'answer-changed', ...change, start, entries }] : [];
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

/** What a packet says of these answers of the outbox. A checklist's results have a section of their own. */
export function packetAnswersOf(
  live: LiveReview,
  items: Extract<Item, { kind: 'answer' }>[],
): PacketAnswer[] {
  const files = new Set(items.flatMap(({ file }) => file ?? []));
  return [...files].flatMap((file) =>
    packetAnswers(
      answered(live, file),
      items
        .filter((item) => item.file === file)
        .map(({ answerKey, answer }) => [answerKey, answer]),
    ),
  );
}
