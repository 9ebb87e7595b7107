import type { ComponentChildren, VNode } from 'preact';
import type { AnswerChange, AnswerEntry } from '../../src/core/answers';
import { outcomeSentence } from '../../src/core/labels';
import { verdictWords } from '../../src/core/packet';
import { capitalised, countOf, oneLine, truncated } from '../../src/core/text/words';
import type { ReviewView } from '../../src/core/view';
import { NOT_ANSWERING } from '../client';
import { reattaching } from '../comments/reattach';
import { model } from '../document/model';
import { refusedAnswers, setEntries, setRefused } from '../state/answers';
import { lostChoice } from '../state/choices';
import { call, isHostSilent, unreadableSnapshot } from '../state/host';
import { attempt } from '../state/notices';
import { review, shownDocument } from '../state/review';
import { openChanges, showChangesTab, shownTab } from '../state/tabs';
import { hasEditors } from '../transport';
import { Icon } from '../ui/icon';
import { canDecide } from './verdict';

const ICONS = { done: 'pass', info: 'info', warning: 'warning' } as const;

interface BannerProps {
  tone: keyof typeof ICONS;
  actions?: Record<string, () => void>;
  children: ComponentChildren;
}

export function Banner({ tone, actions = {}, children }: BannerProps): VNode {
  return (
    <div class={`banner ${tone}`}>
      <Icon name={ICONS[tone]} />
      <p>{children}</p>
      <span class="banner-actions">
        {Object.entries(actions).map(([label, run]) => (
          <button key={label} type="button" class="link" onClick={run}>
            {label}
          </button>
        ))}
      </span>
    </div>
  );
}

function reviewChanges(): void {
  showChangesTab();
  // Changes that were only looked at during the plan's round need a round of their own.
  if (review.value.changes?.state !== 'closed') openChanges();
}

function Outcome({
  round,
  verdict,
  reason,
  delivery,
  delivering,
  outgrown,
}: NonNullable<ReviewView['outcome']>): VNode {
  const heading = (
    <strong>
      {round === review.value.round
        ? capitalised(verdictWords(verdict))
        : `Round ${round}: ${verdictWords(verdict)}`}
      .
    </strong>
  );
  if (verdict === 'dismissed') {
    return (
      <Banner tone="info">
        {reason ?? heading} No comments were sent. You can still comment and decide.
      </Banner>
    );
  }
  const isDelivered = delivery?.outcome === 'delivered';
  if (delivering && !isDelivered) return <Banner tone="info">{heading} Saved. Delivering…</Banner>;
  const by = (route: 'any' | 'terminal' | 'clipboard') => (): void =>
    attempt(call('deliver', { route }));
  const { changes, focus } = review.value;
  const offersChanges =
    verdict === 'approved' && changes && focus === 'documents' && shownTab.value !== 'changes';
  const next: BannerProps['actions'] = offersChanges ? { 'Review changes': reviewChanges } : {};
  if (delivery?.confirmsInTerminal)
    return (
      <Banner tone="warning" actions={{ Copy: by('clipboard') }}>
        {heading} {outcomeSentence(delivery)}
      </Banner>
    );
  const actions = {
    Retry: by('any'),
    ...(hasEditors() && { 'Send to a terminal…': by('terminal') }),
    Copy: by('clipboard'),
  };
  return (
    <Banner
      tone={isDelivered ? 'done' : 'warning'}
      actions={isDelivered ? next : { ...actions, ...next }}
    >
      {heading} {outcomeSentence(delivery)} {outgrown && 'The text has changed since.'}
      {delivery?.outcome === 'copied' &&
        !canDecide.value &&
        ' A new comment begins the next round.'}
    </Banner>
  );
}

const MAX_ANSWER_LENGTH = 200;

function entryWords(entry: AnswerEntry | null): string {
  const { choice, choices = [], text, number, flag, note, images } = entry ?? {};
  const state = flag === undefined ? undefined : flag ? 'on' : 'off';
  const pictures = images && countOf(images.length, 'image');
  const parts = [choice, ...choices, text, number, state, note, pictures];
  return parts.filter((part) => part !== undefined).join(', ') || 'no answer';
}

function RefusedAnswer({ change }: { change: AnswerChange }): VNode {
  const { entries, ...target } = change;
  const dismiss = (): void => setRefused(refusedAnswers.value.filter((other) => other !== change));
  const actions = {
    'Use this one': (): void => (dismiss(), setEntries(target, entries)),
    Discard: dismiss,
  };
  const words = oneLine(entries.map(([, entry]) => entryWords(entry)).join('; '));
  return (
    <Banner tone="warning" actions={actions}>
      <strong>An answer was changed elsewhere, and that one stands.</strong> Here you had answered:{' '}
      {truncated(words, MAX_ANSWER_LENGTH)}
    </Banner>
  );
}

/** What did not get from the page to its host, or back. */
export function HostBanners(): VNode {
  const lost = lostChoice.value;
  return (
    <>
      {/* A browser's own bar says when its connection is broken. */}
      {isHostSilent.value && hasEditors() && <Banner tone="warning">{NOT_ANSWERING}</Banner>}
      {unreadableSnapshot.value && <Banner tone="warning">{unreadableSnapshot.value}</Banner>}
      {lost?.isOpen() && (
        <Banner tone="warning" actions={{ Close: () => (lostChoice.value = undefined) }}>
          <strong>Your {lost.name} is not confirmed:</strong> Signoff could not be reached. It will
          not be sent later, so give it again. What you wrote is kept.
        </Banner>
      )}
      {refusedAnswers.value.map((change) => (
        <RefusedAnswer change={change} />
      ))}
    </>
  );
}

/** The offer of a new review for another task in the same file, and then the way to it. */
function FreshStart(): VNode | null {
  const { looksLikeNewTask, continuedIn } = review.value;
  const open = (id: string): Promise<unknown> => call('openReview', { id });
  if (continuedIn !== undefined)
    return (
      <Banner tone="info" actions={{ 'Open the new review': () => attempt(open(continuedIn)) }}>
        This is a copy of the text that you approved. Its file has a new review.
      </Banner>
    );
  return looksLikeNewTask ? (
    <Banner
      tone="info"
      actions={{ 'Start afresh': () => attempt(call('startAfresh', null).then(open)) }}
    >
      This looks like another task. The old one keeps its comments if you start afresh.
    </Banner>
  ) : null;
}

/** How the last verdict ended, and whatever the person should know about the text. */
export function Banners({ children }: { children?: ComponentChildren }): VNode {
  const { outcome, problems, waiting, verdict, drafting } = review.value;
  // A drafted plan's own banner has the ways to pass its approval on.
  const isHeld =
    drafting?.approvedIn === outcome?.round && outcome?.delivery?.outcome !== 'delivered';
  const { notice, unsaved, path } = shownDocument.value ?? {};
  const warnings = [notice, model.value.problem, ...problems].filter(
    (text) => typeof text === 'string',
  );
  return (
    <div class="banners" role="status">
      <HostBanners />
      {outcome && !isHeld && <Outcome {...outcome} />}
      <FreshStart />
      {children}
      {waiting?.confirmsInTerminal && verdict === null && (
        <Banner tone="info">
          If you approve, you must also confirm in the terminal of {waiting.name}.
        </Banner>
      )}
      {warnings.map((text) => (
        <Banner key={text} tone="warning">
          {text}
        </Banner>
      ))}
      {reattaching.value && (
        <Banner tone="info" actions={{ Cancel: () => (reattaching.value = undefined) }}>
          Select the {shownTab.value === 'changes' ? 'lines' : 'text'} that {reattaching.value}{' '}
          belongs on.
        </Banner>
      )}
      {unsaved && (
        <Banner tone="info">
          {path} has unsaved edits. They are saved and sent with your verdict.
        </Banner>
      )}
    </div>
  );
}
