import * as vscode from 'vscode';
import { portalWarning, Share, UPLOAD_TERMS } from '../../app/share/share';
import { LONGEST_LINK } from '../../core/share/link';
import { chosenTarget, saveExport, workingFolder } from '../commands/export';
import type { Target } from '../commands/inbox';
import { setContext } from '../context-keys';
import { assetFolder } from '../panel/page';
import type { Panels } from '../panel/panels';
import { asPlainLabel, tell } from '../report';
import type { Services } from '../services';
import { configuredHosts, SETTINGS } from './settings';

interface Way extends vscode.QuickPickItem {
  run(): Thenable<unknown>;
}

/** Copies a link if one will do. Otherwise the person chooses how the review goes out. */
export async function shareCommand(
  services: Services,
  panels: Panels,
  given: Target,
): Promise<void> {
  const { portal, pasteService } = configuredHosts();
  const target = await chosenTarget(services, panels, given, 'Share review');
  if (target === undefined) return;
  const request = { target, cwd: workingFolder(), mayRunGit: vscode.workspace.isTrusted };
  const share = await Share.of(services.store, request);
  const ways: Way[] = [
    {
      label: 'Save one HTML file',
      detail: 'Your colleague opens it in a browser, comments, and sends a copy back.',
      run: () =>
        saveExport(
          share.live,
          share.fileName,
          'Share review',
          share.page(assetFolder(services.extensionUri).fsPath),
        ),
    },
  ];
  let title = 'This review is too large for a link';
  if (portal === undefined) {
    title = 'Share review: no portal is set for links';
    ways.push({
      label: 'Set a portal…',
      detail:
        'Links need a copy of the portal that you host. "signoff share --write-portal" writes it.',
      run: () => vscode.commands.executeCommand('workbench.action.openSettings', SETTINGS),
    });
  } else if (share.fitsLink) {
    const link = await share.link(portal);
    if (link.length <= LONGEST_LINK) return copyLink(link, portalWarning(portal, false));
    if (pasteService !== undefined) ways.unshift(uploading(share, portal, pasteService));
    ways.push({
      label: 'Copy the long link',
      detail: `It has ${link.length} characters, and a chat or mail program may cut it.`,
      run: () => copyLink(link, portalWarning(portal, false)),
    });
  }
  await (await vscode.window.showQuickPick(ways, { title, ignoreFocusOut: true }))?.run();
}

function uploading(share: Share, portal: string, service: string): Way {
  return {
    label: 'Encrypt and upload',
    description: asPlainLabel(`to ${service}`),
    detail: UPLOAD_TERMS,
    async run(): Promise<void> {
      const { link, published } = await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Notification, title: 'Uploading the review…' },
        () => share.upload(portal, service),
      );
      setContext('hasPublished', true);
      const until =
        published.expires && `It works until ${new Date(published.expires).toLocaleString()}.`;
      await copyLink(link, [until, portalWarning(portal, true)].filter(Boolean).join(' '));
    },
  };
}

async function copyLink(link: string, note = ''): Promise<void> {
  await vscode.env.clipboard.writeText(link);
  tell(`Copied the link. Use "Signoff: Import comments…" on the one that comes back. ${note}`);
}
