import { describeError } from '../../src/core/errors';
import type { Copy } from '../../src/core/export/copy';
import { OfflineReview } from '../../src/core/export/offline-review';
import {
  baseAddress,
  parseLink,
  PORTAL_ELEMENT_ID,
  type Link,
  type Paste,
} from '../../src/core/share/link';
import { cutOffError, unpack } from '../../src/core/share/packing';
import { copyIn } from '../../src/core/share/shared-copy';
import { refuse } from '../offline/host';
import { showNotice, stopAt } from './notice';
import { noteCopyOf, wordsLeftBehind, wordsOn } from './own-words';
import { pasteClient } from './ways-back';

interface Opened {
  copy: Copy;
  service?: string;
}

/** Reads the review in the portal's address. If there is none, it says why and never resolves. */
export async function openLink(): Promise<Opened> {
  addEventListener('hashchange', () => location.reload());
  if (location.hash.length <= 1) {
    return stopAt(
      'No review in this link',
      'This page shows a review that was shared from Signoff. Open the whole link that you were sent, with all that follows its "#".',
    );
  }
  let paste = '';
  try {
    const link = parseLink(location.hash);
    if ('paste' in link) paste = link.paste.id;
    const opened = await read(link);
    if (paste) noteCopyOf(`paste ${paste}`, opened.copy.id);
    await tellOfEarlierWords(opened.copy);
    document.title = opened.copy.view.title;
    allowOnly(opened.service);
    return opened;
  } catch (error) {
    return stopAt('This review cannot be opened', describeError(error), wordsOn(`paste ${paste}`));
  }
}

async function tellOfEarlierWords(copy: Copy): Promise<void> {
  const words = wordsLeftBehind(copy);
  if (words.length > 0) {
    await showNotice(
      'You wrote in another link of this review',
      'Those words are not in this link. If you have not sent them, open that link again, or copy them from here.',
      { action: 'Open this link', words },
    );
  }
  noteCopyOf(`review ${copy.view.id}`, copy.id);
}

async function read(link: Link): Promise<Opened> {
  void showNotice('', 'Opening the review…');
  const given = document.getElementById(PORTAL_ELEMENT_ID)?.dataset.pasteService;
  const own = given ? baseAddress(new URL(given, location.href).href) : undefined;
  const service = ('paste' in link ? link.paste.service : undefined) ?? own;
  const packed = 'paste' in link ? await fetchPaste(link.paste, service, own) : link.packed;
  const copy =
    copyIn(await unpack(packed)) ??
    refuse('The link is not from Signoff. If it is from Plannotator, "signoff import" reads it.');
  try {
    new OfflineReview(copy).view();
  } catch {
    throw cutOffError();
  }
  return { copy, service };
}

/** Opening a link alone must not make the browser call a host that the link chose. */
async function fetchPaste(paste: Paste, service?: string, own?: string): Promise<string> {
  if (service === undefined) throw cutOffError();
  if (service !== own) {
    await showNotice(
      'This review is stored elsewhere',
      `The link says that it is on ${service}, encrypted. That service will see your IP address, and never the key.`,
      { action: 'Fetch the review' },
    );
    void showNotice('', 'Fetching the review…');
  }
  return pasteClient(service).read(paste);
}

/** A second policy can only take away. From here on nothing that a link holds can reach another host. */
function allowOnly(service: string | undefined): void {
  const origin = service && new URL(service).origin;
  const content = `connect-src ${origin && /^[\w:/.-]+$/.test(origin) ? origin : "'none'"}`;
  const meta = document.createElement('meta');
  document.head.append(Object.assign(meta, { httpEquiv: 'Content-Security-Policy', content }));
}
