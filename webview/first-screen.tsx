import { renderToString } from 'preact-render-to-string';
import type { DrawFirstScreen } from '../src/core/protocol';
import { comparedRound } from '../src/core/view';
import { App } from './shell/app';
import { LEAST_WIDTHS } from './state/layout';
import { applySnapshot } from './state/review';

/*
 * This runs in the host, not in the page. A new page compiles all of its script afresh, which takes
 * about as long as opening the panel; the host's copy of the same components is warm.
 */

/** Enough to fill a tall screen, and to cost little in a huge file. */
const HEAD = /^(?:.{0,2000}\n?){0,100}/;

export const drawFirstScreen: DrawFirstScreen = (view, text) => {
  const revision = view.documents[0]?.revision ?? '';
  // A round that opens on its changes would show other text a moment later.
  const isCompared = view.documents[0] && comparedRound(view, view.documents[0]);
  const head = isCompared || view.focus !== 'documents' ? '' : (HEAD.exec(text)?.[0] ?? '');
  applySnapshot({ type: 'snapshot', view, texts: { [revision]: head } });
  const { wide, medium } = LEAST_WIDTHS;
  return {
    html: renderToString(<App isFirstScreen />),
    // Only the page knows how wide it is.
    script: `document.querySelector('.app').classList.replace('wide', innerWidth >= ${wide} ? 'wide' : innerWidth >= ${medium} ? 'medium' : 'narrow');`,
  };
};
