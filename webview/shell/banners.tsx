import type { ComponentChildren, VNode } from 'preact';
import { outcomeSentence } from '../../src/core/labels';
import { verdictWords } from '../../src/core/packet';
import { capitalised } from '../../src/core/text/words';
import type { ReviewView } from '../../src/core/view';
import { NOT_ANSWERING } from '../client';
import { reattaching } from '../comments/reattach';
import { model } from '../document/model';
import { call, isHostSilent } from '../state/host';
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

/** How the last verdict ended, and whatever the person should know about the text. */
export function Banners({ children }: { children?: ComponentChildren }): VNode {
  const { outcome, problems, waiting, verdict, drafting } = review.value;
  // A drafted plan's own banner has the ways to pass its approval on.
  const isHeld =
    drafting?.approvedIn === outcome?.round && outcome?.delivery?.outcome !== 'delivered';
  const { notice, unsaved, path } = shownDocument.value ?? {};
  // A browser's own bar says when its connection is broken.
  const silence = isHostSilent.value && hasEditors() && NOT_ANSWERING;
  const warnings = [silence, notice, model.value.problem, ...problems].filter(
    (text) => typeof text === 'string',
  );
  return (
    <div class="banners" role="status">
      {outcome && !isHeld && <Outcome {...outcome} />}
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
