import { answerCall, type HostSession } from '../core/calls';
import { SignoffError } from '../core/errors';
import { checkSize } from '../core/limits';
import { CALLS, type CallHandlers, type CheckTarget, type HostMessage } from '../core/protocol';
import { neededRevisions } from '../core/view';
import { imageType, readImageUrl } from '../workspace/images';
import { answerAsGiven, saveAnswer, widgetsOf } from './answers';
import { askWhy } from './changes/against-plan';
import { markViewed, readChange } from './changes/files';
import {
  deleteThread,
  reattachThread,
  resendThread,
  resolveThread,
  ruleOnFinding,
  saveDraft,
} from './comments';
import type { Choice } from './decide';
import { startAfresh } from './fresh-start';
import { linkedFile, linkOrigin, readLinkedImage, type LinkOrigin } from './links';
import type { LiveReview } from './live-review';
import { currentPacket, previewPacket } from './packets';
import { PageCalls } from './pages/calls';
import { checkPlan } from './plan-check';
import { answerRequest, stopAllowing } from './requests/answer';
import { readRound } from './rounds';
import { TypedDrafts } from './typed-drafts';
import { buildView } from './view';

/** What a page needs of the front end that shows it. */
export interface PageHost {
  post(message: HostMessage): void;
  /** Puts a failure into words. */
  explain(error: unknown): string;
  /** Catches up with the review. The host then calls `update` if anything changed. */
  refresh(): void;
  isDelivering(): boolean;
  /** The person has replied in a thread. */
  replied?(thread: string): void;
  folders(): string[];
  decide(choice: Choice): unknown;
  handlers: Pick<
    CallHandlers,
    | 'deliver'
    | 'copy'
    | 'openLink'
    | 'openReview'
    | 'openSource'
    | 'openDiff'
    | 'openChange'
    | 'openChanges'
    | 'revertChange'
    | 'undoRevert'
    | 'applySuggestion'
    | 'undoSuggestion'
    | 'writeRig'
    | 'actOnTask'
    | 'askNow'
    | 'stopAsking'
  >;
}

/** The host's end of the protocol, for one page that shows one review. */
export class PageSession implements HostSession {
  /** What the page holds. */
  private sent?: { view: string; revisions: string[] };
  readonly drafts: TypedDrafts;
  private wantedCheck?: CheckTarget;
  private readonly pageCalls: PageCalls;

  constructor(
    private readonly live: LiveReview,
    private readonly host: PageHost,
  ) {
    this.pageCalls = new PageCalls(live, host);
    this.drafts = new TypedDrafts(live);
  }

  dispose(): void {
    this.pageCalls.dispose();
    this.drafts.write();
  }

  /** Sends the review to the page, unless the page has it as it is or has not loaded yet. */
  update(): void {
    this.drafts.write();
    if (!this.sent) return;
    const view = buildView(this.live, this.host.isDelivering());
    // Not in `buildView`, which must load without the widgets.
    for (const answer of view.answers) answer.asGiven = answerAsGiven(this.live, answer.key);
    this.drafts.noteShown(view.drafts);
    const { view: before, revisions } = this.sent;
    const needed = neededRevisions(view);
    this.sent = { view: JSON.stringify(view), revisions: needed };
    if (this.sent.view === before) return;
    const added = needed.filter((revision) => !revisions.includes(revision));
    const texts = Object.fromEntries(
      added.map((revision) => [revision, this.live.textOf(revision) ?? '']),
    );
    this.host.post({ type: 'snapshot', view, texts });
  }

  /** Shows what was typed in another page. The page's own typing must not cost a snapshot. */
  followDrafts(): void {
    if (!this.sent || this.drafts.isInStep()) return;
    // The page's own drafts may be in no view that it was sent.
    this.sent.view = '';
    this.host.refresh();
    this.update();
  }

  /** Has the page go to the next open check, as soon as it has loaded. */
  goToCheck(target: CheckTarget): void {
    this.wantedCheck = this.sent ? undefined : target;
    if (this.sent) this.host.post({ type: 'go-to-check', target });
  }

  receive(received: unknown): Promise<void> {
    return answerCall(received, {
      table: CALLS,
      handlerOf: (name) => {
        if (name !== 'keepDraft') this.drafts.write();
        return this.handlers[name];
      },
      post: (reply) => this.host.post(reply),
      explain: (error) => this.host.explain(error),
    });
  }

  linkOrigin(file: string): LinkOrigin {
    return linkOrigin(this.live, file, this.host.folders());
  }

  private get handlers(): CallHandlers {
    const { live, host } = this;
    const { blobs } = live.store;
    const changing = <Result>(change: () => Result): Result => {
      const result = change();
      host.refresh();
      return result;
    };
    return {
      ...host.handlers,
      ...this.pageCalls.handlers,
      decide: (input) => {
        host.refresh();
        // A verdict takes half-typed words along, and must not go without some.
        const unwritten = input.verdict === 'dismissed' ? undefined : this.drafts.unwritten();
        if (unwritten) throw unwritten.failure;
        return host.decide(input);
      },
      ready: () => {
        this.pageCalls.dispose();
        this.sent = { view: '', revisions: [] };
        this.update();
        if (this.wantedCheck) this.goToCheck(this.wantedCheck);
      },
      keepDraft: (draft) => this.drafts.keep(draft),
      discardDraft: ({ id }) => this.drafts.discard(id),
      saveDraft: (draft) => {
        changing(() => saveDraft(live, draft));
        if (draft.target.type === 'reply') host.replied?.(draft.target.thread);
      },
      ruleOnFinding: ({ thread, ruling }) => changing(() => ruleOnFinding(live, thread, ruling)),
      resolveThread: ({ thread, resolved }) =>
        changing(() => resolveThread(live, thread, resolved)),
      deleteThread: ({ thread, deleted }) => changing(() => deleteThread(live, thread, deleted)),
      resendThread: ({ thread }) => changing(() => resendThread(live, thread)),
      reattachThread: (target) => changing(() => reattachThread(live, target)),
      readRound: ({ file, round }) => readRound(live, file, round),
      readWidgets: ({ file, revision }) => widgetsOf(live, file, revision),
      changeAnswer: (change) => changing(() => saveAnswer(live, change)),
      answerRequest: (choice) => changing(() => answerRequest(live, choice)),
      startAfresh: () => {
        const id = startAfresh(live);
        host.refresh();
        return id;
      },
      stopAllowing: ({ tool }) => changing(() => stopAllowing(live, [tool])),
      startChecklist: async ({ file }) => {
        const { startPlanChecklist } = await import('./checklist/open-checklist');
        changing(() => startPlanChecklist(live, this.linkOrigin(file).file));
        this.goToCheck({});
      },
      readChange: ({ file }) => readChange(live, file),
      markViewed: ({ viewed, ...file }) => changing(() => markViewed(live, [file], viewed)),
      askWhy: ({ file }) => changing(() => askWhy(live, file)),
      checkPlan: ({ file, revision }) =>
        checkPlan(this.linkOrigin(file), live.textOf(revision) ?? ''),
      previewPacket: ({ verdict }) =>
        verdict ? previewPacket(live, verdict) : currentPacket(live),
      saveCopy: () => {
        throw new SignoffError('usage', 'This review is saved as it goes.');
      },
      storeImage: ({ base64 }) => {
        checkSize('image', 'The pasted image', Buffer.byteLength(base64, 'base64'));
        const bytes = Buffer.from(base64, 'base64');
        return blobs.putImage(bytes, imageType(bytes, 'What you pasted').extension);
      },
      readStoredImage: ({ name }) => readImageUrl(blobs.pathOf(name), 'The pasted image'),
      readLinkedImage: ({ file, href }) => readLinkedImage(this.linkOrigin(file), href),
      findFiles: ({ file, references }) => {
        const origin = this.linkOrigin(file);
        return references.filter((reference) => linkedFile(origin, reference));
      },
    };
  }
}
