import { setTimeout as sleep } from 'node:timers/promises';
import { hasContent, type Draft } from '../core/drafts';
import { SignoffError } from '../core/errors';
import { keepDraft, unsavedDrafts } from './comments';
import type { LiveReview } from './live-review';

/** The longest that typed text is held in memory before it is on disk. */
const WRITE_MS = 200;

/** Takes one page's keystrokes to the store, a few at a time. */
export class TypedDrafts {
  /** What is not on disk yet, and why if a write has failed. */
  private readonly typed = new Map<string, { draft: Draft; failure?: Error }>();
  /** When each draft was changed, as far as the page knows. */
  private times = new Map<string, number>();
  private written?: Promise<void>;

  constructor(private readonly live: LiveReview) {}

  /** Resolves to whether the store has these words as a draft, and rejects if it cannot be written. */
  async keep(draft: Draft): Promise<boolean> {
    this.typed.set(draft.id, { draft });
    await (this.written ??= sleep(WRITE_MS).then(() => {
      this.written = undefined;
      this.write();
    }));
    const { failure } = this.typed.get(draft.id) ?? {};
    if (failure) throw failure;
    const isWritten = (this.times.get(draft.id) ?? -1) >= draft.updatedAt;
    return isWritten && !this.live.review.savedDrafts.has(draft.id);
  }

  discard(id: string): void {
    this.typed.delete(id);
    this.times.delete(id);
    this.live.store.drafts(this.live.review.id).remove(id);
  }

  /** What fails is tried again the next time, and stops nothing else that the page asks for. */
  write(): void {
    for (const [id, entry] of this.typed) {
      try {
        keepDraft(this.live, entry.draft);
        this.times.set(id, entry.draft.updatedAt);
        this.typed.delete(id);
      } catch (error) {
        entry.failure = error as Error;
      }
    }
  }

  /** The words that the store has refused, and its reason. */
  unwritten(): { text: string; failure: Error } | undefined {
    this.write();
    // A conflict is about the text that a draft is on. Its words are stored before that.
    const left = [...this.typed.values()].filter(
      ({ draft, failure }) =>
        hasContent(draft) && !(failure instanceof SignoffError && failure.code === 'conflict'),
    );
    const failure = left[0]?.failure;
    return failure && { text: left.map(({ draft }) => draft.text).join('\n\n'), failure };
  }

  /** The page is being sent these. */
  noteShown(drafts: Draft[]): void {
    this.times = new Map(drafts.map(({ id, updatedAt }) => [id, updatedAt]));
  }

  /** Whether the store has just the drafts that the page knows. */
  isInStep(): boolean {
    const drafts = unsavedDrafts(this.live);
    return (
      drafts.length === this.times.size &&
      drafts.every(({ id, updatedAt }) => this.times.get(id) === updatedAt)
    );
  }
}
