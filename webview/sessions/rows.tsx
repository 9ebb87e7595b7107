import type { ComponentChildren, VNode } from 'preact';
import type { ListedSession } from '../../src/core/sessions/model';
import { Button } from '../ui/button';
import { Facts, titleOf } from './facts';
import { call, reportOpening } from './host';
import { drafts, opened, type Place } from './kept';

/** The arrow keys move among the rows and the search box, as in VS Code's lists. */
export function moveAmongRows(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = [...document.querySelectorAll<HTMLElement>('.finder input, .row')];
  const from = stops.findIndex((stop) => stop === event.target);
  if (step === undefined || from < 0 || event.isComposing) return;
  event.preventDefault();
  stops[from + step]?.focus();
}

export function ReviewButton({ session: { review } }: { session: ListedSession }): VNode | null {
  if (!review) return null;
  return (
    <Button primary onClick={() => reportOpening(call('openReview', { id: review.id }))}>
      {review.isRequest ? 'Answer' : 'Review'}
    </Button>
  );
}

interface RowProps {
  session: ListedSession;
  found?: Place['found'];
  children?: ComponentChildren;
}

export function Row({ session, found, children }: RowProps): VNode {
  const { key } = session;
  const isOpen = opened.value?.key === key && opened.value.found?.entry === found?.entry;
  return (
    <li>
      <button
        type="button"
        class="row"
        aria-current={isOpen}
        onClick={() => (opened.value = { key, found })}
      >
        <span class="row-title">{titleOf(session)}</span>
        {children}
        <Facts session={session} />
        {key in drafts.value && !isOpen && !found && (
          <span class="facts">Unsent: {drafts.value[key]}</span>
        )}
      </button>
      {!found && <ReviewButton session={session} />}
    </li>
  );
}
