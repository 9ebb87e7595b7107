import { describeError } from '../../src/core/errors';
import type { HostMessage } from '../../src/core/protocol';
import type { Transport } from '../transport';
import { OfflineHost } from './host';
import { SavedPage } from './saved-page';

/* This runs before the app in an exported page, and stands in for its host. */

const page = new SavedPage();
let receive: (message: HostMessage) => void = () => undefined;
const host = new OfflineHost(page, (message) => receive(structuredClone(message)));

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
