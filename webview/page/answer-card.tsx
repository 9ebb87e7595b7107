import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { PageItem } from '../../src/core/pages/answers';
import type { Source } from '../../src/core/pages/item-id';
import { canDecide, decide } from '../shell/verdict';
import { review } from '../state/review';
import { Button, ToolButton } from '../ui/button';
import { isProposal } from './proposals';
import type { PageSession } from './session';

/** The button waits this long after a proposal, so that a page cannot slip it under a click. */
const GUARD_MS = 600;

const HEADINGS: Record<Source, string> = {
  form: 'Submitted form',
  submit: 'Submitted',
  copy: 'Copied',
  field: 'Filled in',
  edit: 'Rewritten',
  kept: 'Kept',
};

function Whole({ text, label }: { text: string; label: string }): VNode {
  return (
    <pre tabIndex={0} role="group" aria-label={label}>
      {text}
    </pre>
  );
}

function contentOf({ source, text, was, about, note }: PageItem): ComponentChildren {
  switch (source) {
    case 'field':
      return (
        <>
          <p>{text || <i>nothing</i>}</p>
          {note && note !== text && (
            <p>
              <small class="muted">The page showed: {note}</small>
            </p>
          )}
        </>
      );
    case 'edit':
      return (
        <>
          <del>{was}</del>
          <p class="new-text">{text}</p>
        </>
      );
    case 'kept':
      return (
        <p>
          {was} is now {text}.{about && ` The earlier one is ${about}.`}
        </p>
      );
    default:
      return <Whole text={text} label={HEADINGS[source]} />;
  }
}

/** All that a page has put into the feedback, whole, where the page cannot draw. */
export function AnswerCard({ session }: { session: PageSession }): VNode | null {
  const [{ items }, offered] = [session, session.offered.value];
  const proposals = items
    .filter(isProposal)
    .map(({ text }) => text)
    .join();
  const [settled, setSettled] = useState<string | undefined>(undefined);
  useLayoutEffect(() => {
    const timer = setTimeout(() => setSettled(proposals), GUARD_MS);
    return () => clearTimeout(timer);
  }, [proposals]);

  if (items.length === 0 && !offered) return null;
  return (
    <section class="page-answer" role="group" aria-label="Your answer from the page">
      {offered && (
        <div class="page-item offered">
          <header>
            <strong>The page proposes this by itself</strong>
          </header>
          <Whole text={offered.text} label="Proposed" />
          <div class="composer-actions">
            <span class="muted">Not sent unless you use it</span>
            <Button onClick={() => (session.offered.value = undefined)}>Ignore</Button>
            <Button onClick={() => session.accept(offered)}>Use it</Button>
          </div>
        </div>
      )}
      {items.map((item) => {
        const name = item.source === 'kept' ? '' : (item.about ?? item.name);
        return (
          <div key={item.id} class="page-item message">
            <header>
              <strong>{HEADINGS[item.source]}</strong>
              <span class="muted">{name}</span>
              <ToolButton
                icon="close"
                label={`Leave out: ${HEADINGS[item.source]} ${name}`.trim()}
                onClick={() => session.discard(item)}
              />
            </header>
            {contentOf(item)}
          </div>
        );
      })}
      {items.length > 0 && (
        <div class="composer-actions needs-host">
          <span class="muted">Unsent</span>
          {proposals !== '' && (
            <Button
              primary
              disabled={!canDecide.value || settled !== proposals}
              onClick={() => decide('approved', review.value.waiting?.modes[0]?.id)}
            >
              Send and approve
            </Button>
          )}
        </div>
      )}
    </section>
  );
}
