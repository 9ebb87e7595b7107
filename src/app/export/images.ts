import type { Copy } from '../../core/export/copy';
import { classifyLink } from '../../core/markdown/links';
import { parseMarkdown } from '../../core/markdown/parse';
import { isMarkdownPath } from '../../core/markdown/title';
import { walk } from '../../core/markdown/tree';
import type { Store } from '../../store/store';
import { imageType, readImageUrl } from '../../workspace/images';
import { readLinkedImage } from '../links';
import type { LiveReview } from '../live-review';

async function readAll(
  names: Iterable<string>,
  read: (name: string) => Promise<string>,
): Promise<Record<string, string>> {
  const found: [string, string][] = [];
  for (const name of new Set(names)) {
    // One that is missing is shown as missing, as in the panel.
    const url = await read(name).catch(() => undefined);
    if (url) found.push([name, url]);
  }
  return Object.fromEntries(found);
}

/** The data URLs of the local images in `markdown`, which stands for the document `file`, by their address. */
export function linkedImagesIn(
  live: LiveReview,
  file: string,
  markdown: string,
): Promise<Record<string, string>> {
  const sources: string[] = [];
  walk(
    isMarkdownPath(file) && /!\[|<img/i.test(markdown) ? parseMarkdown(markdown).blocks : [],
    (node) => {
      const source =
        node.type === 'element' && node.tag === 'img' ? node.attributes.src : undefined;
      if (source && classifyLink(source).type === 'file') sources.push(source);
    },
  );
  return readAll(sources, (href) => readLinkedImage({ file, roots: [live.review.root] }, href));
}

/** The data URLs of the images that were pasted into threads and answers, by name. */
export function pastedImages({ review, store }: LiveReview): Promise<Record<string, string>> {
  const messages = [...review.threads.values()].flatMap((thread) =>
    thread.deleted ? [] : thread.messages,
  );
  const entries = [...review.answers.values()].flatMap((answer) => [...answer.entries.values()]);
  const names = [...messages, ...entries].flatMap(({ images }) => images ?? []);
  return readAll(names, (name) => readImageUrl(store.blobs.pathOf(name), name));
}

function imageIn(copy: Copy, name: string): { bytes: Buffer; extension: string } | undefined {
  const base64 = /^data:[^,]*;base64,(.*)$/s.exec(copy.work.images[name] ?? '')?.[1];
  if (base64 === undefined) return undefined;
  const bytes = Buffer.from(base64, 'base64');
  return { bytes, extension: imageType(bytes, 'An image in the page').extension };
}

/** Refuses a copy whose pasted images are not all images. */
export function checkImages(copy: Copy): void {
  for (const name of Object.keys(copy.work.images)) imageIn(copy, name);
}

/** Stores images that were pasted into a copy, and gives the names that they have here. */
export function storeImages(store: Store, copy: Copy, names: readonly string[]): string[] {
  return names.flatMap((name) => {
    const image = imageIn(copy, name);
    return image ? store.blobs.putImage(image.bytes, image.extension) : [];
  });
}
