import { describeError } from '../../src/core/errors';
import { COPY_ELEMENT_ID } from '../../src/core/export/copy';
import type { HostMessage } from '../../src/core/protocol';
import { ColleagueHost } from '../portal/colleague-host';
import { openLink } from '../portal/open-link';
import { offerSharing } from '../portal/ways-back';
import type { Transport } from '../transport';
import { OfflineHost } from './host';
import { KeptWork } from './kept-work';
import { SavedPage } from './saved-page';

/* This runs before the app in an exported page and in the portal, and stands in for its host. */

const element = document.getElementById(COPY_ELEMENT_ID);
const link = element ? undefined : await openLink();
const page = link ? new KeptWork(link.copy) : new SavedPage(element as HTMLElement);
const isShared = page.copy.sharedBy !== undefined;
if (isShared) offerSharing(page, link?.service);

let receive: (message: HostMessage) => void = () => undefined;
const Host = isShared ? ColleagueHost : OfflineHost;
const host = new Host(page, (message) => receive(structuredClone(message)));

const transport: Transport = {
  send({ id, call, input }): void {
    // Within the click that caused it, or the browser would refuse the clipboard and new windows.
    new Promise((resolve) => resolve(host.answer(call, input))).then(
      (output) => receive({ type: 'result', id, output }),
      (error: unknown) => receive({ type: 'error', id, message: describeError(error) }),
    );
  },
  onMessage: (listener) => void (receive = listener),
  load: () => undefined,
  keep: () => undefined,
};
Object.assign(globalThis, { signoffTransport: transport });
