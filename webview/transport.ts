import type { PageMessage } from '../src/core/calls';
import { watchKeyboardUse } from './keyboard-use';

/** How the error of a call that found no connection begins. */
export const NOT_CONNECTED = 'Signoff cannot be reached.';

/** How the page reaches whatever shows it. */
export interface Transport {
  hasEditors?: boolean;
  send(message: PageMessage): void;
  onMessage(receive: (message: unknown) => void): void;
  /** Over a network: the host's end is new, and knows nothing of the calls before. */
  onReconnect?(run: () => void): void;
  /** A little state that outlasts a reload of the page even if the host is gone. */
  load(): unknown;
  keep(state: unknown): void;
}

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

/** A host that is not VS Code sets `signoffTransport` before the app's script runs. */
const given = (): Transport | undefined =>
  (globalThis as { signoffTransport?: Transport }).signoffTransport;

export function findTransport(): Transport {
  return given() ?? vscodeTransport();
}

/** Whether the host can open a file or a terminal for the person. */
export function hasEditors(): boolean {
  return !given() || given()?.hasEditors === true;
}

function vscodeTransport(): Transport {
  const api = acquireVsCodeApi();
  watchKeyboardUse((keyboard) => api.postMessage({ keyboard }));
  return {
    send: (message) => api.postMessage(message),
    onMessage(receive): void {
      addEventListener('message', ({ origin, data }) => {
        // A sandboxed frame in the page has another origin, and must not speak for the host.
        if (origin === window.origin) receive(data);
      });
    },
    load: () => api.getState(),
    keep: (state) => api.setState(state),
  };
}
