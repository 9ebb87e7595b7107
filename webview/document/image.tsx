import type { VNode } from 'preact';
import { classifyLink } from '../../src/core/markdown/links';
import { call } from '../state/host';
import { shownFile } from '../state/review';
import { useLoaded } from '../ui/hooks';
import { Icon } from '../ui/icon';
import { Link } from './links';

export function Image({ attributes }: { attributes: Record<string, string> }): VNode {
  const { src = '', alt = '', title, width, height } = attributes;
  const file = shownFile.value;
  const { type } = classifyLink(src);
  const local = useLoaded(
    () => (type === 'file' ? call('readLinkedImage', { file, href: src }) : undefined),
    [file, src],
  );
  const url = type === 'file' ? local.value : src.startsWith('data:image/') ? src : undefined;
  if (url) return <img src={url} alt={alt} title={title} width={width} height={height} />;

  // Fetching a remote image would tell its server that the plan was opened, and could carry data out.
  const note =
    type === 'web' ? (
      <Link href={src}>open remote image</Link>
    ) : type === 'file' ? (
      local.error
    ) : (
      'not shown'
    );
  return (
    <span class="missing-image">
      <Icon name="fileMedia" />
      {alt || 'Image'}
      {note && <>: {note}</>}
    </span>
  );
}
