import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { countOf, truncated } from '../../src/core/text/words';
import { Banner } from '../shell/banners';
import { decide, heldVerdict } from '../shell/verdict';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { goToCheck } from './actions';
import { checklist, stateOf } from './model';

/** Stands between a verdict and the agent while a critical check is open. */
export function CriticalWarning(): VNode | null {
  const element = useRef<HTMLDivElement>(null);
  const held = heldVerdict.value;
  const open = checklist.value?.items.filter(
    ({ id, critical }) => critical && stateOf(id) === 'open',
  );
  const [first] = open ?? [];
  const isMoot = !first || held?.round !== review.value.nextRound;
  useLayoutEffect(() => {
    if (isMoot) heldVerdict.value = undefined;
    else element.current?.querySelector('button')?.focus();
  }, [held, isMoot]);
  if (!held || !open || isMoot) return null;
  const actions = {
    'Go to it'(): void {
      heldVerdict.value = undefined;
      attempt(goToCheck({ isCritical: true }));
    },
    'Submit anyway': (): void => decide(held.verdict, held.mode, { isWarned: true }),
  };
  return (
    <div ref={element} role="alert">
      <Banner tone="warning" actions={actions}>
        <strong>{held.verdict === 'approved' ? 'Not approved yet.' : 'Not sent yet.'}</strong>{' '}
        {countOf(open.length, 'critical check is', 'critical checks are')} still open:{' '}
        {truncated(first.check, 120)}
        {open.length > 1 && `, and ${open.length - 1} more`}
      </Banner>
    </div>
  );
}
