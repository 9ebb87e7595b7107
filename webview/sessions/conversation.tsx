import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { ListedSession } from '../../src/core/sessions/model';
import { ToolButton } from '../ui/button';
import { Composer } from './composer';
import { Entries } from './entries';
import { Facts, titleOf } from './facts';
import { BACK } from './icons';
import { opened, type Place } from './kept';
import { Problem } from './problem';
import { Reading } from './reading';
import { ReviewButton } from './rows';

/** In pixels. */
const NEAR_END = 40;

export function Conversation({ place }: { place: Place }): VNode {
  const reading = useMemo(() => new Reading(place), []);
  useEffect(() => reading.follow(), [reading]);
  const heading = useRef<HTMLHeadingElement>(null);
  // The row that had the keyboard may have gone out of sight.
  useEffect(() => (document.hasFocus() ? heading.current?.focus() : undefined), [place]);
  const status = reading.status.value;

  return (
    <section
      class="conversation"
      aria-label="Conversation"
      onKeyDown={({ key, isComposing }) => key === 'Escape' && !isComposing && goBack()}
    >
      <header>
        <ToolButton icon={BACK} label="Back to the sessions" shortcut="Esc" onClick={goBack} />
        <div>
          <h2 ref={heading} tabIndex={-1} title={status?.session.title}>
            {status ? titleOf(status.session) : 'Conversation'}
          </h2>
          {status && <Facts session={status.session} />}
        </div>
      </header>
      <Problem text={reading.error.value} />
      {status ? (
        <>
          <Log reading={reading} session={status.session} />
          <Waiting session={status.session} />
          <Composer
            {...status}
            entries={reading.piece.value?.entries ?? []}
            onActed={() => reading.show('end')}
          />
        </>
      ) : (
        !reading.error.value && <p class="empty">Reading the conversation…</p>
      )}
    </section>
  );
}

function goBack(): void {
  const row = document.querySelector<HTMLElement>('.row[aria-current="true"]');
  opened.value = undefined;
  // Once the list is in sight again.
  requestAnimationFrame(() => (row ?? document.querySelector<HTMLElement>('.row'))?.focus());
}

function Log({ reading, session }: { reading: Reading; session: ListedSession }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const last = useRef({ start: Infinity, height: 0 });
  const { entries = [], start = 0, isLast = true } = reading.piece.value ?? {};
  const keepEndInSight = (): void => {
    if (reading.isAtEnd) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  };
  useLayoutEffect(() => {
    const [log, before] = [scroller.current, last.current];
    if (!log) return;
    const isAtMatch = before.start === Infinity || before.start === reading.place.found?.position;
    if (isAtMatch && start < before.start)
      log.querySelector('.found')?.scrollIntoView({ block: 'center' });
    // Earlier entries go above those that are being read, which stay where they are.
    else if (start < before.start) log.scrollTop += log.scrollHeight - before.height;
    keepEndInSight();
    last.current.start = start;
  }, [entries]);
  useEffect(() => {
    // A phone's keyboard, or a note, takes room away.
    const observer = new ResizeObserver(keepEndInSight);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  last.current.height = scroller.current?.scrollHeight ?? 0;

  const more = (label: string, show: () => unknown): VNode => (
    <button type="button" class="link more" onClick={show}>
      {label}
    </button>
  );
  return (
    <div
      ref={scroller}
      class="scroller log"
      role="region"
      aria-label="Messages"
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) =>
        (reading.isAtEnd = isLast && scrollHeight - scrollTop - clientHeight < NEAR_END)
      }
    >
      {start > 0 && more('Show earlier messages', () => reading.showEarlier())}
      <Entries
        entries={entries}
        agent={session.agent}
        folder={session.folder}
        found={reading.place.found?.entry}
      />
      {entries.length === 0 && start === 0 && (
        <p class="empty">Nothing has been said yet. Send a prompt to begin.</p>
      )}
      {!isLast && more('Show later messages', () => reading.show('later'))}
      {!isLast && more('Go to the end', () => reading.show('end'))}
    </div>
  );
}

function Waiting({ session }: { session: ListedSession }): VNode {
  const { agent, state, review, mayWait } = session;
  const what = review ? `your ${review.isRequest ? 'answer' : 'review'}` : 'you in its terminal';
  return (
    <div role="status">
      {state === 'waiting' && (
        <div class="note asks">
          <span>
            {agent} is waiting for {what}.
          </span>
          <ReviewButton session={session} />
        </div>
      )}
      {mayWait && <p class="note">{agent} may be asking you something in its terminal.</p>}
    </div>
  );
}
