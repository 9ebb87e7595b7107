import type { VNode } from 'preact';
import { useEffect, useLayoutEffect } from 'preact/hooks';
import { isPagePath } from '../../src/core/pages/paths';
import { CompareBar } from '../changes/compare-bar';
import { PlanCheckPanel } from '../check/plan-check';
import { cardAt } from '../comments/cards';
import { Margin } from '../comments/margin';
import { Document } from '../document/document';
import { elements, offsetAtCaret } from '../document/dom';
import { Find } from '../document/find';
import { fitsOutline } from '../document/model';
import { Outline } from '../document/outline';
import { ActionBar, BlockHandle } from '../document/pick-controls';
import { catchKeyboard, pick } from '../document/picking';
import { load } from '../lazy/load';
import { lazyPart } from '../lazy/part';
import { isSideBySide } from '../state/comparison';
import { activateCard, closeOutlineOverlay, narrowTab, showsOutline, width } from '../state/layout';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { isOnDocumentTab, shownTab } from '../state/tabs';
import { Banners } from './banners';
import { Header } from './header';
import { Help, Toasts } from './overlays';
import { useTopOfNewRound } from './new-round';
import { Preview } from './preview';
import { handleKey } from './shortcuts';
import { Tally } from './tally';
import { Toolbar } from './toolbar';
import { heldVerdict } from './verdict';

const TABS = {
  documents: OutlineIfShown,
  changes: lazyPart('the changes', async () => (await import('../files/tab')).ChangesTab),
  checklist: lazyPart('the checklist', async () => (await import('../checklist/tab')).ChecklistTab),
};

const Pages = lazyPart('the page', async () => (await import('../page/pages')).Pages);

const Requests = lazyPart('the request', async () => (await import('../requests/page')).Requests);

const DraftingBanners = lazyPart(
  '',
  async () => (await import('../drafting/banners')).DraftingBanners,
);

const CritiqueBar = lazyPart('', async () => (await import('../critique/bar')).CritiqueBar);

const CriticalWarning = lazyPart(
  'the warning',
  async () => (await import('../checklist/tab')).CriticalWarning,
);

/**
 * A click on commented text brings its card level; a click elsewhere lets the cards settle.
 * It runs in the capture phase, so that a button in the document can then open a card of its own.
 */
function onDocumentClick(event: MouseEvent): void {
  const target = event.target as Element;
  if (!elements.article?.contains(target) || target.closest('[role=link]')) return;
  closeOutlineOverlay();
  pick.value = undefined;
  const offset = offsetAtCaret();
  activateCard(offset === undefined ? undefined : cardAt(offset)?.id);
}

function OutlineIfShown(): VNode | null {
  return showsOutline.value && fitsOutline.value ? <Outline /> : null;
}

/** The first screen is drawn by the host, which cannot measure where the cards belong. */
export function App({ isFirstScreen = false }: { isFirstScreen?: boolean }): VNode {
  if (!review.value.requests) return <Review isFirstScreen={isFirstScreen} />;
  return (
    <div class={`app ${width.value}`}>
      <Requests />
    </div>
  );
}

function Review({ isFirstScreen }: { isFirstScreen: boolean }): VNode {
  useLayoutEffect(() => {
    document.addEventListener('keydown', handleKey);
    return () => document.removeEventListener('keydown', handleKey);
  }, []);
  useEffect(() => {
    attempt(load('toolkit'));
    // So that Page Down scrolls the document. Taking the focus unasked would take it from the terminal.
    if (document.hasFocus()) catchKeyboard();
    addEventListener('focus', catchKeyboard);
    return () => removeEventListener('focus', catchKeyboard);
  }, []);

  useTopOfNewRound();

  const isOnDocument = isOnDocumentTab.value;
  const { drafting } = review.value;
  const Tab = TABS[shownTab.value];
  const classes = [
    'app',
    width.value,
    `on-${narrowTab.value}`,
    isFirstScreen && 'first-screen',
    isSideBySide.value && 'side-by-side',
  ];
  return (
    <div class={classes.filter(Boolean).join(' ')}>
      <Header />
      <Banners>{drafting && isOnDocument && <DraftingBanners drafting={drafting} />}</Banners>
      <Tally />
      {heldVerdict.value && <CriticalWarning />}
      <Toolbar />
      {Boolean(review.value.critiques?.length) && shownTab.value !== 'checklist' && <CritiqueBar />}
      {isOnDocument && <CompareBar />}
      <main class="body">
        <Tab />
        {review.value.documents.some(({ file }) => isPagePath(file)) && <Pages />}
        <div
          class="scroller"
          hidden={!isOnDocument}
          ref={(element) => void (elements.scroller = element ?? undefined)}
        >
          <div class="columns">
            <div class="document-column" onClickCapture={onDocumentClick}>
              <Document />
              <BlockHandle />
              <ActionBar />
            </div>
            {isOnDocument && !isFirstScreen && <Margin />}
          </div>
        </div>
        {isOnDocument && <PlanCheckPanel />}
        {isOnDocument && <Find />}
        <Toasts />
      </main>
      <Preview />
      <Help />
    </div>
  );
}
