import * as z from 'zod/mini';
import { describeError, SignoffError } from '../core/errors';
import { THREAD_KINDS, type ReviewEvent } from '../core/events';
import { isRecord } from '../core/json';
import { requireReviewable } from '../core/model';
import { SavedOffsets, toLf } from '../core/text/line-ends';
import { Lines, type LineRange } from '../core/text/lines';
import { LooseSearch } from '../core/text/loose-search';
import { occurrences, type Span } from '../core/text/span';
import { countOf } from '../core/text/words';
import { number, oneOf } from '../core/widgets/fields';
import { withNames } from '../core/widgets/names';
import { hashOf } from '../store/blobs';
import type { Store } from '../store/store';
import { canonicalPath } from '../workspace/paths';
import { readTextFile } from '../workspace/text-file';
import { checkRoomFor } from './comments';
import { LiveReview } from './live-review';
import { openReview } from './open';

const MOST_NAMED_PLACES = 6;

const words = z.string().check(z.refine(Boolean));
const wholeFrom = (least: number): z.ZodMiniOptional<z.ZodMiniType<number>> =>
  z.optional(z.pipe(number, z.int().check(z.gte(least))));
const [line, offset] = [wholeFrom(1), wholeFrom(0)];

const itemSchema = z.object({
  file: words,
  text: z.string(),
  kind: z.optional(oneOf(...THREAD_KINDS)),
  source: z.optional(words),
  line,
  endLine: line,
  quote: z.optional(words),
  start: offset,
  end: offset,
});

type Item = z.infer<typeof itemSchema>;

const EXPECTED: Record<keyof Item, string> = {
  file: 'a path',
  text: 'a string',
  kind: `one of ${THREAD_KINDS.join(', ')}`,
  source: 'a name',
  line: 'a whole number from 1',
  endLine: 'a whole number from 1',
  quote: 'some text from the file',
  start: 'a whole number from 0',
  end: 'a whole number from 0',
};

interface Source {
  lines: Lines;
  offsets: SavedOffsets;
  savedLength: number;
  revision: string;
  /** Made when a quote is first not found as it is written. */
  loose?: LooseSearch;
}

export interface ToolComments {
  /** Not yet validated. */
  items: unknown[];
  cwd: string;
  review?: string;
  defaultSource: string;
  /** Whether an error should say which item it is about. */
  isBatch: boolean;
}

/** Adds threads for a tool or an agent: all of them or, if one is bad, none. */
export function addToolComments(
  store: Store,
  request: ToolComments,
): { review?: string; ids: string[] } {
  const { items, cwd, isBatch } = request;
  if (request.review !== undefined) {
    const { review } = store.existingJournal(request.review);
    requireReviewable(review);
    checkRoomFor(review, items.length);
  }
  if (items.length === 0) return { review: request.review, ids: [] };

  const [files, sources] = [new Map<string, string>(), new Map<string, Source>()];
  const located = items.map((candidate, index) => {
    try {
      const item = validated(candidate);
      const file = files.get(item.file) ?? canonicalPath(item.file, cwd);
      files.set(item.file, file);
      const source = sources.get(file) ?? readSource(file, item.file);
      sources.set(file, source);
      const span = locate(item, source);
      return { item, file, anchor: span && { revision: source.revision, ...span } };
    } catch (error) {
      if (!isBatch) throw error;
      throw new SignoffError(
        'bad-input',
        `Nothing was added, because of item [${index}]: ${describeError(error)}`,
      );
    }
  });

  // In a review of changes or a checklist a file is code, and does not become a document by being commented on.
  const focus = store.summary(request.review ?? '')?.focus ?? 'documents';
  const live =
    focus !== 'documents'
      ? LiveReview.load(store, request.review ?? '')
      : openReview(store, [...sources.keys()], cwd, request.review);
  for (const { lines } of sources.values()) store.blobs.putText(lines.text);
  const ids = store.threadIds.claim(live.review.id, located.length);
  live.journal.append((review) => {
    checkRoomFor(review, located.length);
    return located.map(({ item, file, anchor }, index): ReviewEvent => ({
      type: 'thread-added',
      thread: ids[index] ?? '',
      kind: item.kind ?? 'comment',
      author: { role: 'tool', name: item.source ?? request.defaultSource },
      file,
      anchor,
      text: toLf(item.text),
      images: [],
    }));
  });
  return { review: live.review.id, ids };
}

function refuse(message: string): never {
  throw new SignoffError('bad-input', message);
}

function validated(candidate: unknown): Item {
  // Many programs write null for a field that they have no value for.
  const present = isRecord(candidate)
    ? Object.fromEntries(Object.entries(candidate).filter(([, value]) => value !== null))
    : refuse('It must be an object with "file" and "text".');
  const { data: item, error } = itemSchema.safeParse(withNames(present, Object.keys(EXPECTED)));
  if (!item) {
    const field = error.issues[0]?.path[0] as keyof Item;
    refuse(`"${field}" must be ${EXPECTED[field]}.`);
  }
  const needsWords = item.kind !== 'delete' && item.kind !== 'explain' && item.kind !== 'replace';
  if (needsWords && !item.text.trim()) refuse('The text is empty. Say what the comment is.');
  const isPlaced = [item.line, item.quote, item.start].some((place) => place !== undefined);
  if (!isPlaced && (item.kind === 'replace' || item.kind === 'insert' || item.kind === 'delete')) {
    refuse(`A thread of the kind "${item.kind}" needs a place. Give its line or a quote.`);
  }
  return item;
}

function readSource(file: string, name: string): Source {
  const { text, savedText } = readTextFile(file, name);
  return {
    lines: new Lines(text),
    offsets: new SavedOffsets(savedText),
    savedLength: savedText.length,
    revision: hashOf(text),
  };
}

function locate(item: Item, source: Source): Span | undefined {
  if (item.start !== undefined || item.end !== undefined) return spanOfOffsets(item, source);
  const within = spanOfItemLines(item, source.lines);
  return item.quote === undefined ? within : spanOfQuote(item, source, within);
}

function spanOfOffsets({ file, start, end }: Item, { offsets, savedLength }: Source): Span {
  if (start === undefined || end === undefined) refuse('Give both "start" and "end".');
  if (start >= end) refuse(`"end" (${end}) must be greater than "start" (${start}).`);
  if (end > savedLength) refuse(`"end" is ${end}, but ${file} ends at offset ${savedLength}.`);
  return { start: offsets.fromSaved(start), end: offsets.fromSaved(end) };
}

function spanOfItemLines({ file, line, endLine = line }: Item, lines: Lines): Span | undefined {
  if (endLine === undefined) return undefined;
  if (line === undefined) refuse('"endLine" needs a "line".');
  return spanOfLines(file, { startLine: line, endLine }, lines);
}

export function spanOfLines(file: string, range: LineRange, lines: Lines): Span {
  const { startLine: line, endLine } = range;
  if (endLine < line)
    refuse(`The lines ${line}-${endLine} run backwards. Put the lower one first.`);
  if (endLine > lines.count) {
    refuse(
      `${file} has no line ${endLine}: it has ${countOf(lines.count, 'line')}. Check the line number.`,
    );
  }
  return lines.spanOf(line, endLine);
}

/** A line narrows where the quote may start. Without one, a repeated quote is not guessed at. */
function spanOfQuote({ file, quote: given = '' }: Item, source: Source, within?: Span): Span {
  const [{ lines }, quote] = [source, toLf(given)];
  const from = within?.start ?? 0;
  const searched = within ? lines.text.slice(from, within.end + quote.length - 1) : lines.text;
  const exact = occurrences(searched, quote, MOST_NAMED_PLACES).map((at) => ({
    start: from + at,
    end: from + at + quote.length,
  }));
  const found = exact.length > 0 ? exact : looseSpans(source, quote, within);
  const [first] = found;
  if (first === undefined) {
    refuse(
      `The quote is not in ${file}${within ? ' at that line' : ''}. Copy it from the file exactly.`,
    );
  }
  if (found.length > 1 && !within) {
    const where = [...new Set(found.map(({ start }) => lines.lineAt(start)))].join(', ');
    refuse(
      `The quote is in ${file} more than once (line ${where}). Give its line too, or quote more.`,
    );
  }
  return first;
}

function looseSpans(source: Source, quote: string, within?: Span): Span[] {
  source.loose ??= new LooseSearch(source.lines.text);
  return source.loose
    .find(quote)
    .filter(({ start }) => !within || (start >= within.start && start < within.end))
    .slice(0, MOST_NAMED_PLACES);
}
