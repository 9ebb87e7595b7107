import type { Copy } from '../../src/core/export/copy';
import { inlineLink, LONGEST_LINK, pasteLink } from '../../src/core/share/link';
import { PasteClient } from '../../src/core/share/paste-client';
import { packCopy, signedBy } from '../../src/core/share/shared-copy';
import { download } from '../offline/download';
import type { KeptWork } from '../offline/kept-work';
import { setSharing } from './sharing';

export function pasteClient(service: string): PasteClient {
  return new PasteClient(service, (url, init) => fetch(url, init));
}

export function offerSharing(page: KeptWork, service: string | undefined): void {
  const portal = location.origin + location.pathname.replace(/\/$/, '');
  const signed = (name: string): Copy => {
    // Takes in what other tabs have done.
    page.update(() => undefined);
    return signedBy({ ...page.copy, work: { ...page.copy.work, drafts: [] } }, name);
  };
  document.documentElement.classList.add('shared');
  setSharing({
    sender: page.copy.sharedBy ?? '',
    service,
    saveFile: page.download && ((name): void => page.download?.(signed(name))),
    async makeLink(name) {
      const link = inlineLink(portal, await packCopy(signed(name)));
      return { link, isLong: link.length > LONGEST_LINK };
    },
    async upload(name) {
      const { paste } = await pasteClient(service ?? '').store(await packCopy(signed(name)));
      return pasteLink(portal, paste);
    },
    saveLink: (link) => download(`${page.copy.view.title} (reviewed).txt`, link, 'text/plain'),
  });
}
