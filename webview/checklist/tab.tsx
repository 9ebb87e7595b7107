import { untracked, useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { OVERALL } from '../../src/core/checklist/keys';
import {
  pullRequestName,
  tallyOf,
  tallyWords,
  webAddress,
  type Check,
  type Checklist,
} from '../../src/core/checklist/model';
import { Link } from '../document/links';
import { catchKeyboard } from '../document/picking';
import { focusVerdicts, VERDICT_KEY } from '../shell/shortcuts';
import { review } from '../state/review';
import { tabKeyboard } from '../state/tabs';
import { addStyles, Prose } from '../widgets/parts';
import { checkAttribute, pasteInto } from './actions';
import { ChecklistBar } from './bar';
import css from './checklist.part.css';
import { CoverageView } from './coverage';
import {
  activeCheck,
  answer,
  checklist,
  narrowTo,
  shownChecks,
  shownGroups,
  showsCoverage,
  tally,
  view,
} from './model';
import { Notes } from './notes';
import { CheckRow } from './row';
import { KEYBOARD } from './shortcuts';

export { goToCheck } from './actions';
export { CriticalWarning } from './warning';

addStyles(css);

const LONG_LIST = 40;

function Introduction({ checklist: { title, summary, pr } }: { checklist: Checklist }): VNode {
  const url = webAddress(pr?.url);
  return (
    <div class="checks-introduction">
      {title !== review.value.title && <h1>{title}</h1>}
      <Prose text={summary} />
      {pr && (
        <p>
          {url ? <Link href={url}>{pullRequestName(pr)}</Link> : pullRequestName(pr)}{' '}
          {pr.branch && <code>{pr.branch}</code>}
        </p>
      )}
      <p class="printed">{tallyWords(tally.value)}</p>
    </div>
  );
}

function GroupProgress({ checks }: { checks: Check[] }): VNode {
  const { total, open } = tallyOf(checks, answer.value);
  return (
    <span class="muted">
      {total - open}/{total}
    </span>
  );
}

const activeIndex = (): number => shownChecks.value.findIndex(({ id }) => id === activeCheck.value);

/**
 * How many rows to draw. It grows a screenful or two at a time, so that a long list opens at once,
 * and always takes in the row that keys act on.
 */
function useRowCount(): number {
  const grown = useSignal(untracked(activeIndex) + 1 + LONG_LIST);
  const count = useComputed(() => Math.max(grown.value, activeIndex() + 1)).value;
  const { length } = shownChecks.value;
  useEffect(() => {
    if (grown.peek() >= length) return undefined;
    const timer = setTimeout(() => (grown.value = count + LONG_LIST));
    return () => clearTimeout(timer);
  }, [count, length]);
  return count;
}

function Checks(): VNode {
  const groups = shownGroups.value;
  let left = useRowCount();
  if (groups.length === 0) {
    return (
      <p class="placeholder" role="status">
        No check matches the search and filter.{' '}
        <button type="button" class="link" onClick={() => narrowTo({ filter: 'all', query: '' })}>
          Show them all
        </button>
      </p>
    );
  }
  return (
    <>
      {groups.map(({ category, all, shown }) => {
        const drawn = shown.slice(0, left);
        left -= drawn.length;
        return (
          <section key={category} hidden={drawn.length === 0}>
            <h2 class="checks-heading">
              {category || 'Checks'} <GroupProgress checks={all} />
            </h2>
            {drawn.map((item) => (
              <CheckRow key={item.id} item={item} />
            ))}
          </section>
        );
      })}
    </>
  );
}

function OverallNotes(): VNode {
  const { note, images } = answer.value.get(OVERALL) ?? {};
  return (
    <section
      class={note || images ? undefined : 'unprinted'}
      data-check={checkAttribute(OVERALL)}
      onPaste={(event) => pasteInto(OVERALL, event)}
    >
      <h2 class="checks-heading">Overall notes</h2>
      <Notes
        id={OVERALL}
        label="Overall notes"
        placeholder="Anything that no check asks about"
        note={note}
        images={images}
      />
      <p class="checks-hint muted">
        <kbd>n</kbd> goes to the next open check. <kbd>p</kbd> passes it, <kbd>f</kbd> fails it and{' '}
        <kbd>s</kbd> skips it. <kbd>?</kbd> lists the keys. <kbd>{VERDICT_KEY}</kbd>{' '}
        <button type="button" class="link" onClick={focusVerdicts}>
          goes to the verdict
        </button>
        .
      </p>
    </section>
  );
}

/** Where the person was among the checks, for after the coverage or another tab. */
let scrolledPx = 0;

export function ChecklistTab(): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [shown, isCoverage] = [checklist.value, showsCoverage.value];
  useLayoutEffect(() => {
    tabKeyboard.value = KEYBOARD;
    return () => void (tabKeyboard.value = undefined);
  }, []);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: isCoverage ? 0 : scrolledPx });
    // The heights of a long list's rows are guesses until they have been seen.
    scroller.current?.querySelector('.long .check.active')?.scrollIntoView({ block: 'center' });
    // Taking the focus unasked would take it from the terminal.
    if (document.hasFocus()) catchKeyboard();
  }, [isCoverage]);
  if (!shown || !view.value) {
    return (
      <p class="placeholder">
        The checklist is missing from the store. Your results are kept: ask the agent to send it
        again.
      </p>
    );
  }
  return (
    <div class="checklist-tab">
      <ChecklistBar />
      <div
        ref={scroller}
        class={shown.items.length > LONG_LIST ? 'checks-scroller long' : 'checks-scroller'}
        role="region"
        aria-label={isCoverage ? 'Coverage' : 'Checks'}
        tabIndex={0}
        onScroll={({ currentTarget }) => isCoverage || (scrolledPx = currentTarget.scrollTop)}
      >
        <div class="document">
          {isCoverage ? (
            <CoverageView checklist={shown} view={view.value} />
          ) : (
            <>
              <Introduction checklist={shown} />
              <Checks />
              <OverallNotes />
            </>
          )}
        </div>
      </div>
    </div>
  );
}
