import { signal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PlanCheck } from '../../src/core/plan-check/result';
import type { Span } from '../../src/core/text/span';
import { Link } from '../document/links';
import { isMarkdown } from '../document/model';
import { focusDocument } from '../document/picking';
import { reveal } from '../document/scrolling';
import { shownRevision } from '../state/comparison';
import { addComment } from '../state/drafts';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { review, shownFile } from '../state/review';
import { ToolButton } from '../ui/button';
import { Icon } from '../ui/icon';

/** Lets the document be drawn first, and a burst of edits end. */
const SETTLE_MS = 400;

const ACTIONS = {
  create: 'Creates',
  modify: 'Modifies',
  delete: 'Deletes',
  kept: 'Leaves alone',
  refer: 'Refers to',
} as const;

const isOpen = signal(false);
const latest = signal<(PlanCheck & { file: string; revision: string }) | undefined>(undefined);

type Hint = PlanCheck['hints'][number];

function current(): typeof latest.value {
  const check = latest.value;
  return check?.file === shownFile.value && check.revision === shownRevision.value
    ? check
    : undefined;
}

/** A hint that has become a comment has done its work. */
function openHints(): Hint[] {
  const said = new Set(review.value.threads.map(({ messages }) => messages[0]?.text));
  return current()?.hints.filter(({ comment }) => !said.has(comment)) ?? [];
}

export function togglePlanCheck(): void {
  isOpen.value = !isOpen.value && isMarkdown.value;
}

export function PlanCheckButton(): VNode | null {
  useSignalEffect(() => {
    const [file, revision] = [shownFile.value, shownRevision.value];
    if (!isMarkdown.value) return undefined;
    // Opening it checks again, as the files may have changed.
    const timer = setTimeout(
      () =>
        attempt(
          call('checkPlan', { file, revision }).then(
            (check) => (latest.value = { ...check, file, revision }),
          ),
        ),
      isOpen.value ? 0 : SETTLE_MS,
    );
    return () => clearTimeout(timer);
  });
  if (!isMarkdown.value) return null;
  return (
    <ToolButton
      icon="lightbulb"
      label="Plan check"
      needsHost
      count={openHints().length}
      shortcut="f"
      pressed={isOpen.value}
      onClick={togglePlanCheck}
    />
  );
}

export function PlanCheckPanel(): VNode | null {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => element.current?.focus(), [isOpen.value]);
  if (!isOpen.value || !isMarkdown.value) return null;
  const close = (): void => {
    isOpen.value = false;
    focusDocument();
  };
  const check = current();
  return (
    <section
      ref={element}
      class="plan-check"
      aria-label="Plan check"
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <header>
        <h2>Plan check</h2>
        <ToolButton icon="close" label="Close plan check" shortcut="Escape" onClick={close} />
      </header>
      {check ? <Findings check={check} /> : <p class="muted">Checking…</p>}
    </section>
  );
}

function Findings({ check }: { check: NonNullable<typeof latest.value> }): VNode {
  const { file, revision, files } = check;
  const hints = openHints();
  const goTo = (span: Span): VNode => (
    <ToolButton icon="search" label="Go to the text" onClick={() => attempt(reveal(span))} />
  );
  const comment = ({ comment: text, span }: Hint): void =>
    attempt(
      addComment(
        { type: 'thread', kind: 'comment', file, anchor: span && { revision, ...span } },
        text,
      ),
    );
  return (
    <>
      {hints.length === 0 && <p class="muted">Nothing to point out.</p>}
      <ul class="hints">
        {hints.map((hint) => (
          <li key={hint.comment}>
            <Icon name="info" />
            <span class="what">{hint.text}</span>
            {hint.span && goTo(hint.span)}
            <ToolButton icon="comment" label="Make this a comment" onClick={() => comment(hint)} />
          </li>
        ))}
      </ul>
      {files.length === 0 && <p class="muted">The plan names no files.</p>}
      {Object.entries(ACTIONS).map(([action, heading]) => {
        const listed = files.filter(
          (each) => (each.role === 'kept' ? each.role : each.action) === action,
        );
        return (
          listed.length > 0 && (
            <div key={action}>
              <h3>{heading}</h3>
              <ul aria-label={heading}>
                {listed.map(({ path, href, span }) => (
                  <li key={path}>
                    <span class="what path">
                      {href === undefined ? path : <Link href={href}>{path}</Link>}
                    </span>
                    {goTo(span)}
                  </li>
                ))}
              </ul>
            </div>
          )
        );
      })}
    </>
  );
}
