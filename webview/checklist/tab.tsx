import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { OVERALL } from '../../src/core/checklist/keys';
import {
  pullRequestName,
  tallyOf,
  tallyWords,
  webAddress,
  type Checklist,
} from '../../src/core/checklist/model';
import { Link } from '../document/links';
import { catchKeyboard } from '../document/picking';
import { review } from '../state/review';
import { tabKeyboard } from '../state/tabs';
import { addStyles, Prose } from '../widgets/parts';
import { checkAttribute, pasteInto } from './actions';
import { ChecklistBar } from './bar';
import css from './checklist.part.css';
import { CoverageView } from './coverage';
import { answer, checklist, narrowTo, shownGroups, showsCoverage, tally, view } from './model';
import { Notes } from './notes';
import { CheckRow, rowState } from './row';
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

function Checks(): VNode {
  const groups = shownGroups.value;
  if (groups.length === 0) {
    return (
      <p class="placeholder" role="status">
        No check fits.{' '}
        <button type="button" class="link" onClick={() => narrowTo({ filter: 'all', query: '' })}>
          Show them all
        </button>
      </p>
    );
  }
  return (
    <>
      {groups.map(({ category, all, shown }) => (
        <section key={category}>
          <h2 class="checks-heading">
            {category || 'Checks'}{' '}
            <span class="muted">
              {all.length - tallyOf(all, answer.value).open}/{all.length}
            </span>
          </h2>
          {shown.map((item) => (
            <CheckRow key={item.id} item={item} state={rowState(item.id)} />
          ))}
        </section>
      ))}
    </>
  );
}

function OverallNotes(): VNode {
  const { note, images } = answer.value.get(OVERALL) ?? {};
  return (
    <section data-check={checkAttribute(OVERALL)} onPaste={(event) => pasteInto(OVERALL, event)}>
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
        <kbd>s</kbd> skips it. <kbd>?</kbd> lists the keys.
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
