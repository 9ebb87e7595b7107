import { computed, signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Verdict } from '../../src/core/model';
import { capitalised } from '../../src/core/text/words';
import { lazyPart } from '../lazy/part';
import { saveAnswers } from '../state/answers';
import { unsentCount } from '../state/drafts';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { Button } from '../ui/button';
import { MenuButton, type MenuItem } from '../ui/menu';

const ExportActions = lazyPart(
  'the buttons',
  async () => (await import('../offline/actions')).ExportActions,
);

/** The round whose verdict is on its way to the host. */
const decidingRound = signal<number | undefined>(undefined);

/** False once a round is decided, until there is something new to decide on. */
export const canDecide = computed(() => {
  const { verdict, nextRound, outcome } = review.value;
  if (decidingRound.value === nextRound || outcome?.delivering) return false;
  return verdict === null || verdict === 'dismissed' || unsentCount.value > 0;
});

function decide(verdict: Verdict, mode?: string): void {
  const round = review.value.nextRound;
  if (!canDecide.value) return;
  decidingRound.value = round;
  attempt(
    saveAnswers()
      .then(() => call('decide', { round, verdict, mode }))
      .finally(() => (decidingRound.value = undefined)),
  );
}

export function Header(): VNode {
  const { title, round, waiting, verdict } = review.value;
  const count = unsentCount.value;
  const modes = waiting?.modes ?? [];
  const approve = count > 0 ? 'Approve with notes' : 'Approve';
  const disabled = !canDecide.value;
  const items: MenuItem[] = [
    ...modes.map(({ id, label }) => ({
      label,
      detail: `${approve}, and go on in this mode`,
      run: (): void => decide('approved', id),
    })),
    {
      label: 'Dismiss',
      detail: 'End the round with no verdict. Comments are kept.',
      run: () => decide('dismissed'),
    },
  ];
  return (
    <header class="header">
      <div class="heading">
        <span class="title" title={title}>
          {title}
        </span>
        <span class="round">Round {round}</span>
        <span class="waiting" role="status">
          {waiting && verdict === null && `${capitalised(waiting.name)} is waiting`}
        </span>
      </div>
      {review.value.isExport && <ExportActions />}
      <div class="verdicts needs-host">
        <Button primary={count > 0} disabled={disabled} onClick={() => decide('changes-requested')}>
          {count > 0 ? `Request changes (${count})` : 'Request changes'}
        </Button>
        <div class={count > 0 ? 'split' : 'split primary'}>
          <Button
            primary={count === 0}
            disabled={disabled}
            title={modes[0] && `Then: ${modes[0].label}`}
            onClick={() => decide('approved', modes[0]?.id)}
          >
            {approve}
          </Button>
          <MenuButton label="More ways to decide" disabled={disabled} items={items} />
        </div>
      </div>
    </header>
  );
}
