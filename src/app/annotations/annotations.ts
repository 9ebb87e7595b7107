import { readAnnotation, type Annotation, type Remark } from '../../core/annotations';
import { hasContent } from '../../core/drafts';
import { describeError, SignoffError } from '../../core/errors';
import type { ReviewEvent } from '../../core/events';
import { withLooseQuote, type Words } from '../../core/import/kind-labels';
import { isRecord } from '../../core/json';
import { requireReviewable, visibleThreads, type Review, type Thread } from '../../core/model';
import { toLf } from '../../core/text/line-ends';
import { checkRoomFor, unsavedDrafts } from '../comments';
import type { LiveReview } from '../live-review';
import { RemarkPlacer, type Spot } from './place';

/* A tool reaches only the threads that have an annotation, and so never the person's. */

export type Listed = Annotation & { id: string };

const CREATED = ['createdA', 'createdAt'];

function annotatedThreads(review: Review): Thread[] {
  return visibleThreads(review).filter(({ annotation }) => annotation);
}

const listed = ({ id, annotation }: Thread): Listed => ({ ...annotation, id });

export function listAnnotations(review: Review): Listed[] {
  return annotatedThreads(review).map(listed);
}

/** A quote that could not be placed stays with the words. */
function wordsOf({ kind, text, quote }: Remark, { anchor }: Spot): Words {
  const words = { kind, text: toLf(text) };
  return quote === undefined || anchor ? words : withLooseQuote(toLf(quote), words);
}

function noteEvents(thread: string, { source, note }: Remark): ReviewEvent[] {
  if (note === undefined) return [];
  const author = { role: 'tool' as const, name: source };
  return [{ type: 'thread-replied', thread, author, text: toLf(note), images: [] }];
}

/** Adds all of them or, if one is bad, none. `marks` are kept with each. */
export function addAnnotations(live: LiveReview, items: unknown[], marks?: Annotation): string[] {
  requireReviewable(live.review);
  checkRoomFor(live.review, items.length);
  const placer = new RemarkPlacer(live);
  const placed = items.map((item, index) => {
    try {
      const read = readAnnotation(item, Date.now());
      return { ...read, spot: placer.place(read.remark) };
    } catch (error) {
      const which = items.length > 1 ? `, because of annotations[${index}]` : '';
      throw new SignoffError('bad-input', `Nothing was added${which}: ${describeError(error)}`);
    }
  });
  const ids = placed.length > 0 ? live.store.threadIds.claim(live.review.id, placed.length) : [];
  live.journal.append((review) => {
    checkRoomFor(review, placed.length);
    return placed.flatMap(({ annotation, remark, spot }, index): ReviewEvent[] => {
      const [thread, { kind, text }] = [ids[index] ?? '', wordsOf(remark, spot)];
      const author = { role: 'tool' as const, name: remark.source };
      return [
        { type: 'thread-added', thread, kind, author, ...spot, text, images: [] },
        ...noteEvents(thread, remark),
        { type: 'thread-annotated', thread, kind, annotation: { ...annotation, ...marks } },
      ];
    });
  });
  return ids;
}

/** Its id, source and time stay as they are, and so does the person's dismissal of it. */
export function changeAnnotation(live: LiveReview, id: string, fields: unknown): Listed {
  if (!isRecord(fields))
    throw new SignoffError('bad-input', 'Send an object with the fields to change.');
  const find = (review: Review): Thread => {
    const found = annotatedThreads(review).find((thread) => thread.id === id);
    if (found) return found;
    throw new SignoffError('not-found', `This review has no annotation "${id}".`);
  };
  live.journal.append((review) => {
    const { annotation: old = {}, messages, resolved, file, anchor, side } = find(review);
    const created = Number(CREATED.map((field) => old[field]).find(Boolean));
    const { annotation, remark } = readAnnotation(
      { ...old, ...fields, source: old.source },
      created,
    );
    const before = readAnnotation(old, created).remark;
    const where = ({ quote, code }: Remark): string => JSON.stringify([quote, code]);
    const isMoved = where(remark) !== where(before);
    const spot = isMoved ? new RemarkPlacer(live).place(remark) : { file, anchor, side };

    const events: ReviewEvent[] = isMoved
      ? [{ type: 'thread-reattached', thread: id, ...spot }]
      : [];
    const edit = (message: number, text: string): void => {
      if (messages[message]?.text !== text)
        events.push({ type: 'message-edited', thread: id, message, text, images: [] });
    };
    const { kind, text } = wordsOf(remark, spot);
    edit(0, text);
    const noteAt = messages.findLastIndex(({ author }) => author.role === 'tool');
    if (noteAt > 0) edit(noteAt, toLf(remark.note ?? ''));
    else events.push(...noteEvents(id, remark));
    if (resolved) events.push({ type: 'thread-resolved', thread: id, resolved });
    return [...events, { type: 'thread-annotated', thread: id, kind, annotation }];
  });
  return listed(find(live.review));
}

/** A thread that somebody has replied in, or begun to, is no longer the tool's, and stays with their words. */
export function removeAnnotations(
  live: LiveReview,
  isMeant: (annotation: Listed) => boolean,
): number {
  const begun = new Set(
    unsavedDrafts(live).flatMap((draft) =>
      hasContent(draft) && draft.target.type !== 'thread' ? draft.target.thread : [],
    ),
  );
  const events = live.journal.append((review) =>
    annotatedThreads(review)
      .filter((thread) => isMeant(listed(thread)))
      .flatMap(({ id: thread, kind, messages }): ReviewEvent[] => {
        const released: ReviewEvent = { type: 'thread-annotated', thread, kind };
        const isAnswered =
          begun.has(thread) || messages.some(({ author }) => author.role !== 'tool');
        return isAnswered
          ? [released]
          : [released, { type: 'thread-deleted', thread, deleted: true }];
      }),
  );
  return events.filter(({ type }) => type === 'thread-annotated').length;
}
