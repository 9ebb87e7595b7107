import { answerViews } from '../answers';
import { checklistAnswer, checklistTally, isChecklistDue } from '../checklist/fold';
import { storedChecklist } from '../checklist/model';
import { packetChecklist } from '../checklist/packet';
import type { ChecklistView } from '../checklist/view';
import { eventForDraft, hasContent } from '../drafts';
import type { ReviewEvent } from '../events';
import { applyEntry, emptyReview } from '../fold';
import { visibleThreads, type Review, type Thread } from '../model';
import { isUnsent, sentIn, unsentItems } from '../outbox/items';
import { buildPacket, type PacketChecklist } from '../packet';
import type { PacketThread } from '../packet-threads';
import { Lines } from '../text/lines';
import type { Placed, ReviewView, ThreadView } from '../view';
import { packetAnswers } from '../widgets/feedback';
import type { Copy } from './copy';
import { eventsOf } from './log';

const imagePath = (): string => 'in the saved copy of this page';

/** An exported review with what has been done in its page since. No text changes there, so nothing moves. */
export class OfflineReview {
  private readonly exported: Map<string, ThreadView>;
  private readonly lines = new Map<string, Lines>();

  constructor(private readonly copy: Copy) {
    this.exported = new Map(copy.view.threads.map((thread) => [thread.id, thread]));
  }

  /** The same fold as a journal's, from the state at the export on. */
  fold(more: ReviewEvent[] = []): Review {
    const { view, widgets, work } = this.copy;
    const review: Review = { ...emptyReview(view.id), focus: view.focus };
    const checklist = view.checklist && storedChecklist(this.copy.texts[view.checklist.revision]);
    if (view.checklist && checklist) {
      const checks = checklist.items.map(({ id, critical }) => ({ id, critical, stamp: '' }));
      const subject = {
        revision: view.checklist.revision,
        title: checklist.title,
        source: { key: '' },
        checks,
      };
      applyEntry(review, { at: 0, events: [{ type: 'checklist-revised', ...subject }] });
    }
    for (const {
      id,
      kind,
      file,
      element,
      finding,
      messages,
      resolved,
      due,
      sentIn: round = 0,
    } of view.threads) {
      const own = structuredClone(messages) as Thread['messages'];
      review.threads.set(id, {
        id,
        kind,
        file,
        element,
        finding: finding && { ...finding },
        messages: own,
        resolved,
        deleted: false,
        version: 1,
        receipts: due ? [] : [{ round, version: 1 }],
        laterReverts: [],
        anchoredAfter: 0,
      });
    }
    for (const { key, entries, isUnsent: isNew, sentIn: round } of view.answers) {
      const file = Object.keys(widgets).find((name) => key.endsWith(`\n${name}`));
      review.answers.set(key, {
        file,
        entries: new Map(entries),
        revisions: new Map(),
        receipts:
          round === undefined && isNew
            ? []
            : [{ round: round ?? 0, version: new Map(isNew ? [] : entries) }],
      });
    }
    for (const { file, version, viewed } of view.changes?.files ?? [])
      if (viewed) review.viewed.set(file, version);
    for (const entry of work.log) applyEntry(review, { at: entry.at, events: eventsOf(entry) });
    applyEntry(review, { at: 0, events: more });
    return review;
  }

  view(): ReviewView {
    const { view, work } = this.copy;
    const review = this.fold();
    return {
      ...view,
      changes: view.changes && {
        ...view.changes,
        files: view.changes.files.map((change) => ({
          ...change,
          viewed: review.viewed.has(change.file),
        })),
      },
      threads: visibleThreads(review).map((thread) => this.threadView(thread)),
      answers: answerViews(review.answers),
      outbox: unsentItems(review).flatMap(({ key, isContext }) => (isContext ? [] : [{ key }])),
      drafts: work.drafts.filter(hasContent).map((draft) => ({
        ...draft,
        ...(draft.target.type === 'thread' && this.place(draft.target)),
      })),
      savedDrafts: [...review.savedDrafts],
      checklist: this.checklistView(review),
    };
  }

  /** Half-typed comments are in it too. */
  packet(): string {
    const { view, widgets, work } = this.copy;
    const drafts = work.drafts
      .filter(hasContent)
      .map((draft, index) => eventForDraft(draft, () => `draft ${index + 1}`));
    const review = this.fold(drafts);
    const threads = visibleThreads(review)
      .filter(isUnsent)
      .map((thread): PacketThread => {
        const { id, kind, file, place, quote, element, finding, code } = this.threadView(thread);
        const messages = thread.messages.map((message) => ({
          ...message,
          images: message.images.map(imagePath),
        }));
        return {
          id,
          kind,
          path: file,
          lines: place,
          quote,
          element,
          finding,
          oldSide: code?.side && {},
          messages: messages as Thread['messages'],
        };
      });
    const answers = Object.entries(widgets).flatMap(([path, blocks]) =>
      packetAnswers(
        { path, widgetsIn: () => blocks },
        [...review.answers].filter(([, { file }]) => file === path),
      ),
    );
    const paths = view.documents.map(({ path }) => path);
    return buildPacket({
      review: view.id,
      paths,
      focus: view.focus,
      checklist: this.packetChecklist(review),
      round: view.round,
      verdict: null,
      isCopy: true,
      threads,
      answers,
      edits: [],
    });
  }

  private checklistView(review: Review): ChecklistView | undefined {
    const { checklist } = this.copy.view;
    const { entries } = checklistAnswer(review);
    const standing = checklist?.standing.filter((id) => entries.get(id)?.choice === 'passed');
    return checklist && { ...checklist, standing: standing ?? [], tally: checklistTally(review) };
  }

  private packetChecklist(review: Review): PacketChecklist | undefined {
    const view = this.checklistView(review);
    const checklist =
      view && isChecklistDue(review) && storedChecklist(this.copy.texts[view.revision]);
    return checklist
      ? packetChecklist({ checklist, answer: checklistAnswer(review).entries, view, imagePath })
      : undefined;
  }

  private threadView(thread: Thread): ThreadView {
    const { id, kind, file, anchor, side, element, finding, messages, resolved } = thread;
    const state = {
      id,
      kind,
      file,
      element,
      finding,
      messages,
      resolved,
      sentIn: sentIn(thread) || undefined,
      due: isUnsent(thread),
    };
    if (!anchor && this.exported.has(id)) return { ...this.exported.get(id), ...state };
    const placed = this.place(thread);
    const isCode =
      file !== undefined && !this.copy.view.documents.some((known) => known.file === file);
    if (!isCode) return { ...state, ...placed };
    const [lines, { place }] = [this.linesOf(anchor?.revision ?? ''), placed];
    const span = place && lines?.spanOf(place.startLine, place.endLine);
    const snippet = span && {
      startLine: place.startLine,
      from: place.startLine,
      to: place.endLine,
      text: lines?.text.slice(span.start, span.end) ?? '',
    };
    return {
      ...state,
      ...placed,
      code: { path: file, side, revision: anchor?.revision ?? '', snippet },
    };
  }

  private place({ anchor }: Pick<Thread, 'anchor'>): Placed {
    const lines = anchor && this.linesOf(anchor.revision);
    if (!anchor || !lines) return {};
    const { start, end } = anchor;
    return { place: { start, end, ...lines.rangeOf(anchor) }, quote: lines.text.slice(start, end) };
  }

  private linesOf(revision: string): Lines | undefined {
    const text = this.lines.has(revision) ? undefined : textsIn(this.copy).get(revision);
    if (text !== undefined) this.lines.set(revision, new Lines(text));
    return this.lines.get(revision);
  }
}

/** By revision: the documents, and both sides of each changed file. */
export function textsIn({ texts, changes }: Copy): Map<string, string> {
  const sides = Object.values(changes).flatMap(({ before, after }) =>
    [before ?? [], after ?? []].flat(),
  );
  return new Map([
    ...Object.entries(texts),
    ...sides.map(({ revision, text }) => [revision, text] as const),
  ]);
}
