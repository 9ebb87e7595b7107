import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { countOf, truncated } from '../../src/core/text/words';
import { Banner } from '../shell/banners';
import { decide, heldVerdict } from '../shell/verdict';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { goToCheck } from './actions';
import { criticalChecks } from './model';

/** Holds a verdict while a critical check is open, and an approval while one has failed. */
export function CriticalWarning(): VNode | null {
  const element = useRef<HTMLDivElement>(null);
  const held = heldVerdict.value;
  const isFailure = held?.verdict === 'approved' && criticalChecks('open').length === 0;
  const checks = criticalChecks(isFailure ? 'failed' : 'open');
  const [first] = checks;
  const isMoot = !first || held?.round !== review.value.nextRound;
  useLayoutEffect(() => {
    if (isMoot) heldVerdict.value = undefined;
    else element.current?.querySelector('button')?.focus();
  }, [held, isMoot]);
  if (!held || isMoot) return null;
  const actions = {
    'Go to it'(): void {
      heldVerdict.value = undefined;
      attempt(goToCheck({ isCritical: true }));
    },
    'Send anyway': (): void => decide(held.verdict, held.mode, { isWarned: true }),
  };
  return (
    <div ref={element} role="alert">
      <Banner tone="warning" actions={actions}>
        <strong>{held.verdict === 'approved' ? 'Not approved yet.' : 'Not sent yet.'}</strong>{' '}
        {isFailure
          ? `${countOf(checks.length, 'critical check')} failed`
          : `${countOf(checks.length, 'critical check is', 'critical checks are')} still open`}
        : {truncated(first.check, 120)}
        {checks.length > 1 && `, and ${checks.length - 1} more`}
      </Banner>
    </div>
  );
}
