import type { VNode } from 'preact';
import { capitalised } from '../../src/core/text/words';
import { lazyPart } from '../lazy/part';
import { review } from '../state/review';
import { Button } from '../ui/button';
import { MenuButton, type MenuItem } from '../ui/menu';
import { canDecide, decide, noteCount, pointCount } from './verdict';

const ExportActions = lazyPart(
  'the buttons',
  async () => (await import('../offline/actions')).ExportActions,
);

export function Header(): VNode {
  const { title, round, waiting, verdict } = review.value;
  const count = pointCount.value;
  const hasNotes = noteCount.value > 0;
  const modes = waiting?.modes ?? [];
  const approve = hasNotes ? 'Approve with notes' : 'Approve';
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
        <Button primary={hasNotes} disabled={disabled} onClick={() => decide('changes-requested')}>
          {count > 0 ? `Request changes (${count})` : 'Request changes'}
        </Button>
        <div class={hasNotes ? 'split' : 'split primary'}>
          <Button
            primary={!hasNotes}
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
