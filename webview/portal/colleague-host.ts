import { eventForDraft, type Draft } from '../../src/core/drafts';
import type { ReviewEvent } from '../../src/core/events';
import { messageEntries } from '../../src/core/export/log';
import { threadIdFor } from '../../src/core/share/shared-copy';
import { OfflineHost, refuse } from '../offline/host';

/** The host of a shared copy, whose user can change nothing but their own words. */
export class ColleagueHost extends OfflineHost {
  protected override save(draft: Draft): void {
    const event = eventForDraft(draft, () => threadIdFor(draft));
    if (event.type !== 'message-edited') return this.record(event, draft.id);
    const { thread, message, text, images } = event;
    const shared = this.page.copy.view.threads.find(({ id }) => id === thread);
    this.page.update(({ log }) => {
      const entry = messageEntries(log).get(thread)?.[message - (shared?.messages.length ?? 0)];
      if (!entry || entry.by !== undefined) refuse('Only its author can edit this. Reply instead.');
      entry.event = { ...(entry.event as object), text, images };
      entry.editedAt = Math.max(Date.now(), entry.at);
    });
    this.show();
  }

  protected override record(event: ReviewEvent, id?: string): void {
    const isChange = 'thread' in event && !('author' in event);
    const messages = isChange ? this.review.fold().threads.get(event.thread)?.messages : [];
    if (messages?.some(({ author }) => author.role !== 'person'))
      refuse(`Only ${this.page.copy.sharedBy} can settle what others wrote. Reply instead.`);
    super.record(event, id);
  }
}
