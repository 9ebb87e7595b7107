import './styles.css';
import { render } from 'preact';
import type { Snapshot } from '../src/core/protocol';
import { NOT_ANSWERING } from './client';
import { watchTheme } from './document/code';
import { setAssetBase } from './lazy/load';
import { App } from './shell/app';
import { restoreAnswers, saveAnswers } from './state/answers';
import { refreshPlaces } from './state/comparison';
import { resendDrafts, restoreDrafts, syncDrafts } from './state/drafts';
import { call, connect, isHostSilent, reconnections, unreadableSnapshot } from './state/host';
import { loadKeptState } from './state/kept';
import { watchWidth } from './state/layout';
import { attempt, closeToast, toast } from './state/notices';
import { applySnapshot, chosenFile } from './state/review';
import { chooseTab, chosenTab, shownTab } from './state/tabs';
import { findTransport, NOT_CONNECTED } from './transport';
import { element } from './ui/element';
import { addIcons } from './ui/styles';

const transport = findTransport();
const root = document.getElementById('app') ?? document.body;
let hasStarted = false;

/** Takes the place of the first screen, which the host drew. */
function start({ view }: Snapshot): void {
  hasStarted = true;
  const kept = loadKeptState(transport, view.id);
  restoreDrafts(kept.drafts, view);
  restoreAnswers(kept.answers, kept.refusedAnswers);
  chosenFile.value = kept.file;
  chosenTab.value = kept.tab;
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

/** For a host that is back, and may have missed what was typed. */
function catchUp(): void {
  const text = toast.value?.text;
  if (text === NOT_ANSWERING || text?.startsWith(NOT_CONNECTED)) closeToast();
  if (!hasStarted) return;
  resendDrafts();
  attempt(saveAnswers());
}

connect(transport, receive, (target) =>
  attempt(import('./checklist/tab').then((tab) => tab.goToCheck(target))),
);
attempt(call('ready', null));
transport.onReconnect?.(() => {
  attempt(call('ready', null));
  catchUp();
  if (hasStarted) reconnections.value++;
});
isHostSilent.subscribe((isSilent) => isSilent || catchUp());
// With no snapshot there is no app, whose banner would say it.
unreadableSnapshot.subscribe((text) => {
  if (text && !hasStarted)
    root.replaceChildren(
      element('p', { className: 'placeholder', role: 'alert', textContent: text }),
    );
});
// In an exported page the scripts are data URLs, which an import map names.
setAssetBase(import.meta.url.startsWith('data:') ? 'signoff/' : new URL('.', import.meta.url).href);
// Whatever takes the focus may be about to close or reload the panel.
addEventListener('blur', () => hasStarted && attempt(saveAnswers()));
watchTheme();
watchWidth();
attempt(import('./ui/icons').then(({ ICONS }) => addIcons(ICONS)));
