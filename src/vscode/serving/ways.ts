import * as vscode from 'vscode';
import { SignoffError } from '../../core/errors';
import { isLocalAddress } from '../../core/loopback';
import {
  EVERY_NETWORK,
  forwardedAddress,
  networkAddresses,
  PLAIN_HTTP_WARNING,
} from '../../server/browser/addresses';
import type { ReviewServer } from '../../server/browser/review-server';
import { confirm } from '../report';

/** A way for a browser to reach the server. */
export interface Way extends vscode.QuickPickItem {
  /** Has the server listen. It resolves to false if the person thought better of it. */
  open(server: ReviewServer): Promise<boolean>;
}

/** In a remote window VS Code forwards the port for this, and in a local one it changes nothing. */
async function forwardedByVsCode(server: ReviewServer): Promise<string> {
  await server.listen();
  const external = await vscode.env.asExternalUri(vscode.Uri.parse(server.addresses.local));
  return forwardedAddress(external.toString(true)) ?? server.addresses.local;
}

/** No API makes a tunnel from a local window, so the person makes it and tells where it is. */
async function askForTunnel(port: number): Promise<string | undefined> {
  await vscode.commands
    .executeCommand('~remote.forwardedPorts.focus')
    .then(undefined, () => undefined);
  const given = await vscode.window.showInputBox({
    title: 'Review on my phone',
    prompt: `In the Ports view, forward port ${port}. Then paste its forwarded address here.`,
    placeHolder: 'https://…',
    ignoreFocusOut: true,
    validateInput(text) {
      const address = forwardedAddress(text);
      if (address === undefined)
        return text.trim() && 'Paste an address that starts with https://.';
      return isLocalAddress(address)
        ? 'A phone cannot reach this address, which is local to this computer.'
        : '';
    },
  });
  return forwardedAddress(given ?? '');
}

export const WAYS: Way[] = [
  {
    label: '$(plug) Through port forwarding',
    detail: "From anywhere, by way of VS Code's Ports view",
    async open(server) {
      const automatic = await forwardedByVsCode(server);
      const address = isLocalAddress(automatic) ? await askForTunnel(server.port) : automatic;
      if (address !== undefined) server.forwardFrom(address);
      return address !== undefined;
    },
  },
  {
    label: '$(radio-tower) On this network',
    detail: 'For a phone on the same Wi-Fi. This is plain HTTP.',
    async open(server) {
      if (networkAddresses().length === 0)
        throw new SignoffError('not-found', 'This machine is on no network. Connect it to one.');
      const isWanted = await confirm(
        'Serve your reviews on this network?',
        PLAIN_HTTP_WARNING,
        'Serve',
      );
      if (isWanted) await server.listen({ host: EVERY_NETWORK });
      return isWanted;
    },
  },
  {
    label: '$(browser) On this computer only',
    detail: 'For a browser here, and for tools that add annotations',
    async open(server) {
      server.forwardFrom(await forwardedByVsCode(server));
      return true;
    },
  },
];
