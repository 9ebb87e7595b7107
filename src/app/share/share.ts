import type { Copy } from '../../core/export/copy';
import { SIZE_LIMITS } from '../../core/limits';
import { isLocalAddress } from '../../core/loopback';
import { inlineLink, pasteLink } from '../../core/share/link';
import { PasteClient } from '../../core/share/paste-client';
import { packCopy, sharedAs } from '../../core/share/shared-copy';
import type { Store } from '../../store/store';
import { copyOf } from '../export/copy';
import { reviewFor } from '../export/export';
import { fileNameFor } from '../export/names';
import { asPage } from '../export/page';
import type { LiveReview } from '../live-review';
import { notePublished, type Published } from './published';
import { senderName } from './sender';

export interface ShareRequest {
  /** A review's id, or a file. */
  target: string;
  cwd: string;
  name?: string;
  mayRunGit?: boolean;
}

/** A review as it is now, ready to go out in any of its three forms. */
export class Share {
  private packed?: Promise<string>;

  private constructor(
    readonly live: LiveReview,
    private readonly copy: Copy,
  ) {}

  /** A file that has no review gets one, for the colleagues' comments to come back to. */
  static async of(store: Store, request: ShareRequest): Promise<Share> {
    const live = await reviewFor(store, request);
    const name = request.name ?? (await senderName(live.review.root, request.mayRunGit ?? true));
    return new Share(live, sharedAs(await copyOf(live, true), name));
  }

  get title(): string {
    return this.copy.view.title;
  }

  get fileName(): string {
    return `${fileNameFor(this.title)}-review.html`;
  }

  /** Whether a link of any kind can hold it. */
  get fitsLink(): boolean {
    return (
      Buffer.byteLength(JSON.stringify({ signoff: this.copy })) <= SIZE_LIMITS['shared review']
    );
  }

  page(assets: string): string {
    return asPage(this.copy, assets);
  }

  async link(portal: string): Promise<string> {
    return inlineLink(portal, await this.pack());
  }

  /** Sends it off this machine, encrypted. The person must have agreed. */
  async upload(portal: string, service: string): Promise<{ link: string; published: Published }> {
    const { paste, receipt } = await new PasteClient(service, fetch).store(await this.pack());
    const { store, review } = this.live;
    const published = { ...receipt, service, review: review.id, title: this.title, at: Date.now() };
    notePublished(store, published);
    return { link: pasteLink(portal, paste), published };
  }

  private pack(): Promise<string> {
    return (this.packed ??= packCopy(this.copy));
  }
}

export const UPLOAD_TERMS =
  'The key is only in the link. Anyone who has the link can read the review.';

/** What the person should know of a link to this portal, if anything. */
export function portalWarning(portal: string, isEncrypted: boolean): string | undefined {
  if (isLocalAddress(portal))
    return `The link opens only on this machine, as its portal is ${portal}.`;
  return isEncrypted && portal.startsWith('http:')
    ? 'A browser decrypts only over HTTPS, so this link can be imported but not opened. Put the portal behind HTTPS.'
    : undefined;
}
