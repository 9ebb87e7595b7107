import { eventsForDraft } from '../../src/core/critique/rulings';
import { canSave, type Draft } from '../../src/core/drafts';
import type { ReviewEvent } from '../../src/core/events';
import { OfflineReview } from '../../src/core/export/offline-review';
import { classifyLink } from '../../src/core/markdown/links';
import type { CallHandlers, HostMessage } from '../../src/core/protocol';
import { copy as copyText } from '../ui/clipboard';
import type { KeptWork } from './kept-work';

const randomHex = (bytes: number): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) =>
    byte.toString(16).padStart(2, '0'),
  ).join('');

export function refuse(message: string): never {
  throw new Error(message);
}

/** Answers the app's calls from the review that the page holds. */
export class OfflineHost {
  protected readonly review: OfflineReview;

  constructor(
    protected readonly page: KeptWork,
    private readonly post: (message: HostMessage) => void,
  ) {
    this.review = new OfflineReview(page.copy);
  }

  answer(call: string, input: unknown): unknown {
    const handler = (this.handlers as Record<string, ((input: unknown) => unknown) | undefined>)[
      call
    ];
    return handler
      ? handler(input)
      : refuse('This page is a copy of the review. That needs Signoff in VS Code.');
  }

  protected show(texts = {}): void {
    this.post({ type: 'snapshot', view: this.review.view(), texts });
  }

  protected record(event: ReviewEvent, id = randomHex(8)): void {
    this.page.update(({ log }) =>
      log.push({ id, at: Math.max(Date.now(), log.at(-1)?.at ?? 0), event }),
    );
    this.show();
  }

  /** One that is closed stays as an empty one, or an older copy of the page would bring it back. */
  private putDraft(id: string, draft?: Draft): void {
    this.page.update((work) => {
      const old = work.drafts.find((known) => known.id === id);
      const kept =
        draft ?? (old && { ...old, text: '', original: '', images: [], updatedAt: Date.now() });
      work.drafts = [...work.drafts.filter((known) => known !== old), ...(kept ? [kept] : [])];
    });
  }

  protected save(draft: Draft): void {
    // Two people can work in copies of one page, and both be imported.
    for (const event of eventsForDraft(this.review.fold(), draft, () => `c${randomHex(3)}`))
      this.record(event);
  }

  private get handlers(): Partial<CallHandlers> {
    const { page, review } = this;
    const { copy } = page;
    return {
      ready: () => this.show(copy.texts),
      keepDraft: (draft) => this.putDraft(draft.id, draft),
      discardDraft: ({ id }) => this.putDraft(id),
      saveDraft: (draft) => {
        if (!canSave(draft)) refuse('Write something first.');
        this.putDraft(draft.id);
        this.save(draft);
      },
      resolveThread: (input) => this.record({ type: 'thread-resolved', ...input }),
      deleteThread: (input) => this.record({ type: 'thread-deleted', ...input }),
      ruleOnFinding: (input) => this.record({ type: 'finding-ruled', ...input }),
      resendThread: (input) => this.record({ type: 'thread-resent', ...input }),
      reattachThread: (input) => this.record({ type: 'thread-reattached', ...input }),
      changeAnswer: ({ key, file, revision, entries }) => {
        this.record({ type: 'answer-changed', key, file, revision, entries });
        return [];
      },
      markViewed: ({ file, version, viewed }) =>
        this.record({ type: 'file-viewed', file, version: viewed ? version : undefined }),
      readWidgets: ({ file }) => copy.widgets[file] ?? [],
      readStorage: () => ({}),
      keepStorage: () => undefined,
      takeScripts: () => undefined,
      readChange: ({ file }) => copy.changes[file] ?? {},
      openChange: () => refuse('The diff is on the Changes tab.'),
      checkPlan: () => ({ files: [], hints: [] }),
      findFiles: () => [],
      previewPacket: () => review.packet(),
      async copy({ text }) {
        if (!(await copyText(text))) refuse('It is not copied yet.');
      },
      saveCopy: () => page.download?.(copy),
      storeImage: ({ base64 }) => {
        // An import names it by its content. A browser goes by the content too, and not by the type.
        const name = `${randomHex(32)}.png`;
        page.update(({ images }) => (images[name] = `data:image/png;base64,${base64}`));
        return name;
      },
      readStoredImage: ({ name }) =>
        copy.work.images[name] ?? refuse('The image is not in this page.'),
      readLinkedImage: ({ file, href }) =>
        copy.linkedImages[file]?.[href] ?? refuse('It is not in this page.'),
      openLink: ({ href }) => {
        const target = classifyLink(href);
        if (target.type === 'web') open(target.url, '_blank', 'noopener,noreferrer');
        else refuse(`${href} is not in this page.`);
      },
    };
  }
}
