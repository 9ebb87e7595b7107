import './styles.css';
import { render } from 'preact';
import type { Snapshot } from '../src/core/protocol';
import { watchTheme } from './document/code';
import { setAssetBase } from './lazy/load';
import { App } from './shell/app';
import { restoreAnswers, saveAnswers } from './state/answers';
import { refreshPlaces } from './state/comparison';
import { resendDrafts, restoreDrafts, syncDrafts } from './state/drafts';
import { call, connect, reconnections } from './state/host';
import { loadKeptState } from './state/kept';
import { watchWidth } from './state/layout';
import { attempt, closeToast, toast } from './state/notices';
import { applySnapshot, chosenFile } from './state/review';
import { chooseTab, chosenTab, shownTab } from './state/tabs';
import { findTransport, NOT_CONNECTED } from './transport';
import { addIcons } from './ui/styles';

const transport = findTransport();
let hasStarted = false;

/** Takes the place of the first screen, which the host drew. */
function start({ view }: Snapshot): void {
  hasStarted = true;
  const kept = loadKeptState(transport, view.id);
  restoreDrafts(kept.drafts, view);
  restoreAnswers(kept.answers);
  chosenFile.value = kept.file;
  chosenTab.value = kept.tab;
  const root = document.getElementById('app') ?? document.body;
  const scrolled = root.querySelector('.scroller')?.scrollTop;
  root.replaceChildren();
  render(<App />, root);
  if (scrolled) root.querySelector('.scroller')?.scrollTo({ top: scrolled });
}

function receive(snapshot: Snapshot): void {
  const tabBefore = shownTab.value;
  applySnapshot(snapshot);
  // A new request must not take a box away from under the person's hands.
  const isTyping = document.hasFocus() && document.activeElement?.matches('textarea, input');
  if (isTyping && shownTab.value !== tabBefore) chooseTab(tabBefore);
  attempt(refreshPlaces());
  if (hasStarted) syncDrafts(snapshot.view);
  // Once the signals have settled.
  else queueMicrotask(() => start(snapshot));
}

connect(transport, receive, (target) =>
  attempt(import('./checklist/tab').then((tab) => tab.goToCheck(target))),
);
attempt(call('ready', null));
transport.onReconnect?.(() => {
  if (toast.value?.text.startsWith(NOT_CONNECTED)) closeToast();
  attempt(call('ready', null));
  if (!hasStarted) return;
  resendDrafts();
  attempt(saveAnswers());
  reconnections.value++;
});
// In an exported page the scripts are data URLs, which an import map names.
setAssetBase(import.meta.url.startsWith('data:') ? 'signoff/' : new URL('.', import.meta.url).href);
// Whatever takes the focus may be about to close or reload the panel.
addEventListener('blur', () => hasStarted && attempt(saveAnswers()));
watchTheme();
watchWidth();
attempt(import('./ui/icons').then(({ ICONS }) => addIcons(ICONS)));
