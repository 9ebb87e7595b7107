import * as vscode from 'vscode';
import { hostsFrom, type Hosts } from '../../app/share/hosts';
import { asString } from '../../core/json';

export const SETTINGS = 'signoff.share';

export function configuredHosts(): Hosts {
  const settings = vscode.workspace.getConfiguration(SETTINGS);
  return hostsFrom({
    portal: asString(settings.get('portal')),
    pasteService: asString(settings.get('pasteService')),
  });
}
