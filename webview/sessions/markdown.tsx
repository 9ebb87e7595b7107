import { h, type ComponentChild, type VNode } from 'preact';
import { classifyLink } from '../../src/core/markdown/links';
import { parseMarkdown } from '../../src/core/markdown/parse';
import type { Element, Node } from '../../src/core/markdown/tree';
import { call, reportOpening } from './host';

/** The tree holds only safe tags and attributes, and its text is only ever put in as text. */
function draw(node: Node): ComponentChild {
  if (node.type === 'element') return drawElement(node);
  if (node.type === 'text') return node.value;
  return <pre>{node.lines.map((line) => line.value).join('\n')}</pre>;
}

function drawElement({ tag, attributes, children }: Element): ComponentChild {
  const inner = children.map(draw);
  if (/^h\d$/.test(tag)) return <p class="heading">{inner}</p>;
  switch (tag) {
    // A transcript loads nothing.
    case 'img':
      return `[${attributes.alt || 'image'}]`;
    case 'input':
      return 'checked' in attributes ? '☑ ' : '☐ ';
    case 'a':
      return drawLink(attributes.href ?? '', inner);
    default:
      return h(tag, tag === 'ol' ? { start: attributes.start } : null, inner);
  }
}

function drawLink(href: string, inner: ComponentChild[]): VNode {
  if (classifyLink(href).type !== 'web') return <span title={href}>{inner}</span>;
  const open = (): void => reportOpening(call('openLink', { href }));
  return (
    <span
      class="link"
      role="link"
      tabIndex={0}
      title={href}
      onClick={open}
      onKeyDown={({ key }) => key === 'Enter' && open()}
    >
      {inner}
    </span>
  );
}

export function Markdown({ text }: { text: string }): VNode {
  try {
    return <div class="markdown">{parseMarkdown(text).blocks.map(draw)}</div>;
  } catch {
    // It is nested past the parser's limit.
    return <div class="plain">{text}</div>;
  }
}
