import { SignoffError } from '../../core/errors';
import { isLocalAddress } from '../../core/loopback';
import { type Paste } from '../../core/share/link';
import { PasteClient } from '../../core/share/paste-client';
import type { Store } from '../../store/store';
import { listPublished } from '../share/published';

/** Its links name a service only when that is not this one. */
const PLANNOTATOR = {
  portal: 'https://share.plannotator.ai',
  service: 'https://plannotator-paste.plannotator.workers.dev',
};

export interface Trust {
  /** The person's own. */
  pasteService?: string;
  /** Asks whether to fetch from a service that the person has had no sight of. */
  mayFetchFrom: (service: string) => Promise<boolean>;
}

interface PasteLink {
  portal?: string;
  paste: Paste;
}

export async function fetchPaste(store: Store, link: PasteLink, trust: Trust): Promise<string> {
  const { portal, paste } = link;
  const usual =
    portal === PLANNOTATOR.portal ? PLANNOTATOR.service : (trust.pasteService ?? portal);
  const service = paste.service ?? usual;
  if (service === undefined)
    throw new SignoffError('bad-input', 'The link names no paste service. Copy the whole link.');
  const known = [usual, trust.pasteService, ...listPublished(store).map((each) => each.service)];
  if (known.includes(service) || isInSight(service, portal) || (await trust.mayFetchFrom(service)))
    return new PasteClient(service, fetch).read(paste);
  throw new SignoffError(
    'conflict',
    `The link's review is stored on ${service}, which is not your paste service, so nothing was fetched. To fetch it, import again and agree, or add --yes.`,
  );
}

/**
 * A link hides its service in base64, and could so have this machine call one inside a network.
 * The host that the link shows is no surprise, nor is `/api/paste` on this machine.
 */
function isInSight(service: string, portal: string | undefined): boolean {
  const { hostname, pathname } = new URL(service);
  if (isLocalAddress(service)) return pathname === '/';
  return portal !== undefined && new URL(portal).hostname === hostname;
}
