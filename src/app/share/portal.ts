import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { escapeHtml } from '../../core/export/html';
import { appPolicy } from '../../core/pages/policy';
import { PORTAL_ELEMENT_ID } from '../../core/share/link';
import { readIfPresent } from '../../store/files';
import { saveAs } from '../../workspace/write-text';
import { appScripts, appShell } from '../export/page';

/** Which service it needs is known only from the link. The page narrows this before it shows anything. */
const POLICY = `${appPolicy("'self' 'unsafe-inline'")}; connect-src http: https:`;

export const PORTAL_PAGE = 'index.html';

/** The static portal's files, by their paths. It trusts `pasteService`, which may be relative to it. */
export function portalFiles(assets: string, pasteService = ''): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>(
    appScripts(assets).map((name) => [name, fs.readFileSync(path.join(assets, name))]),
  );
  const data = `<div id="${PORTAL_ELEMENT_ID}" data-paste-service="${escapeHtml(pasteService)}" hidden></div>`;
  const notices = readIfPresent(path.join(assets, '..', 'THIRD-PARTY-NOTICES.txt'));
  if (notices !== undefined) files.set('THIRD-PARTY-NOTICES.txt', notices);
  return files.set(
    PORTAL_PAGE,
    appShell(assets, { title: 'Signoff', policy: POLICY, data, from: './' }),
  );
}

/** It replaces no file but those of an earlier portal. */
export function writePortal(folder: string, assets: string, pasteService?: string): void {
  const isPortal = readIfPresent(path.join(folder, PORTAL_PAGE))?.includes(PORTAL_ELEMENT_ID);
  const files = portalFiles(assets, pasteService);
  const taken = [...files.keys()].find((name) => fs.existsSync(path.join(folder, name)));
  if (taken !== undefined && !isPortal) {
    throw new SignoffError(
      'conflict',
      `${folder} has its own ${taken}, which the portal would replace. Name a new folder.`,
    );
  }
  for (const [name, content] of files) saveAs(path.join(folder, name), content);
}
