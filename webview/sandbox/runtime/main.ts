import type { Setup } from '../messages';
import { on, send } from './channel';
import { provideClipboard } from './clipboard';
import { answerScripts } from './evaluate';
import { Fields } from './fields';
import { afterFirstLayout } from './first-layout';
import { enableInlineScripts } from './inline-scripts';
import { showMarks } from './marks';
import { containNavigation } from './navigation';
import { enablePicking } from './picking';
import { reportProblems } from './problems';
import { catchProposals } from './proposals';
import { provideDialogs, provideStorage } from './stand-ins';
import { startRig } from './tuning';

/*
 * This runs first in every sandboxed frame. It has no more rights than the agent's scripts that
 * follow it, so nothing here is a defence.
 */
declare const setup: Setup;

const { nonce, theme, rig, page } = setup;

reportProblems(rig?.scriptLine);
enableInlineScripts(nonce);
provideStorage(page?.storage);
provideDialogs();
containNavigation();
enablePicking({ reportsSelection: page !== undefined });
showMarks();
if (rig) {
  startRig(rig, theme);
  provideClipboard((text) => send({ type: 'copied', text }));
}
if (page) {
  catchProposals(new Fields(page.typed));
  answerScripts();
  addEventListener('scroll', () => send({ type: 'scrolled', y: scrollY }), { passive: true });
  if (page.scrollY > 0)
    afterFirstLayout(() => scrollTo({ top: page.scrollY, behavior: 'instant' }));
}
on('unselect', () => getSelection()?.removeAllRanges());
addEventListener('load', () => send({ type: 'loaded' }));
addEventListener('beforeunload', () => send({ type: 'left' }));
