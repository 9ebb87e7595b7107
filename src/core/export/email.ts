import { classifyLink } from '../markdown/links';
import { parseMarkdown } from '../markdown/parse';
import type { Element, Node } from '../markdown/tree';
import { escapeHtml } from './html';

const MONO = 'font-family:ui-monospace,Menlo,Consolas,monospace;font-size:13px';
const RULE = '1px solid #d0d7de';
const BLOCK = 'margin:0 0 14px';
const heading = (size: number): string =>
  `margin:22px 0 10px;font-size:${size}px;line-height:1.3;break-after:avoid`;
const CELL = `padding:5px 10px;border:${RULE};vertical-align:top`;

/** Mail clients drop style sheets, so each element carries its own style. */
const STYLES: Record<string, string> = {
  h1: heading(24),
  h2: `${heading(19)};padding-bottom:4px;border-bottom:${RULE}`,
  h3: heading(16),
  h4: heading(15),
  h5: heading(15),
  h6: heading(15),
  p: BLOCK,
  ul: `${BLOCK};padding-left:26px`,
  ol: `${BLOCK};padding-left:26px`,
  li: 'margin:0 0 4px',
  blockquote: `${BLOCK};padding:0 14px;border-left:3px solid #d0d7de;color:#57606a`,
  code: `${MONO};padding:1px 4px;background:#f3f4f6`,
  pre: `${BLOCK};${MONO};padding:10px 12px;background:#f6f8fa;white-space:pre-wrap;overflow-wrap:anywhere`,
  table: `${BLOCK};border-collapse:collapse;font-size:14px`,
  th: `${CELL};background:#f6f8fa;text-align:left`,
  td: CELL,
  tr: 'break-inside:avoid',
  hr: `margin:22px 0;border:0;border-top:${RULE}`,
  a: 'color:#0b5cad',
  img: 'max-width:100%',
};
const KEPT_ATTRIBUTES = ['start', 'colspan', 'rowspan', 'align', 'width', 'height', 'alt', 'title'];
const VOID = /^(br|hr|img|wbr)$/;

/** A Markdown text, and how to get the data URL of a local image in it. */
export interface EmailPart {
  markdown: string;
  imageOf(href: string): string | undefined;
}

/** A page with no script, no style sheet and nothing to fetch. */
export function emailHtml(title: string, parts: readonly EmailPart[]): string {
  const body = parts
    .flatMap((part) => parseMarkdown(part.markdown).blocks.map((node) => render(node, part)))
    .join('\n');
  const font =
    "font-family:-apple-system,'Segoe UI',Helvetica,Arial,sans-serif;font-size:15px;line-height:1.55";
  return `<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${escapeHtml(title)}</title></head>
<body style="margin:0;background:#ffffff">
<div style="max-width:720px;margin:0 auto;padding:16px;color:#1f2328;${font};overflow-wrap:break-word">
${body}
</div>
</body>
</html>
`;
}

function tag(
  name: string,
  content: string,
  attributes: Record<string, string | undefined> = {},
): string {
  const written = Object.entries({ style: STYLES[name], ...attributes })
    .map(([attribute, value]) =>
      value === undefined ? '' : ` ${attribute}="${escapeHtml(value)}"`,
    )
    .join('');
  return VOID.test(name) ? `<${name}${written}>` : `<${name}${written}>${content}</${name}>`;
}

function render(node: Node, part: EmailPart, isTight = false): string {
  if (node.type === 'text') return escapeHtml(node.value);
  if (node.type === 'code')
    return tag('pre', escapeHtml(node.lines.map(({ value }) => value).join('\n')));
  const { attributes } = node;
  const classes = attributes.class?.split(' ') ?? [];
  const content = node.children
    .map((child) =>
      render(child, part, classes.includes('tight') || (isTight && node.tag === 'li')),
    )
    .join('');
  const kept = Object.fromEntries(KEPT_ATTRIBUTES.map((name) => [name, attributes[name]]));
  if (classes.includes('alert')) return tag('blockquote', content);
  if (isTight && /^(p|ul|ol)$/.test(node.tag))
    kept.style = node.tag === 'p' ? 'margin:0' : 'margin:2px 0;padding-left:26px';
  else if (node.tag === 'li' && isTask(node.children[0]))
    kept.style = `${STYLES.li};list-style:none`;
  else if (attributes.align)
    kept.style = `${STYLES[node.tag] ?? ''};text-align:${/^(right|center)$/.exec(attributes.align)?.[0] ?? 'left'}`;
  switch (node.tag) {
    case 'input':
      return 'checked' in attributes ? '☑ ' : '☐ ';
    case 'a':
      return link(attributes.href, content);
    case 'img':
      return image(node, part, kept);
    case 'details':
    case 'summary':
      return tag('div', content);
    default:
      return tag(node.tag, content, kept);
  }
}

const isTask = (node: Node | undefined): boolean =>
  node?.type === 'element' && node.attributes.class === 'task';

/** A path into the workspace leads nowhere in a mail. */
function link(href: string | undefined, content: string): string {
  const target = classifyLink(href ?? '');
  return target.type === 'web' ? tag('a', content, { href: target.url }) : content;
}

function image(
  { attributes: { src = '', alt } }: Element,
  part: EmailPart,
  kept: Record<string, string | undefined>,
): string {
  const url = src.startsWith('data:image/') ? src : part.imageOf(src);
  return url ? tag('img', '', { ...kept, src: url }) : link(src, escapeHtml(`[${alt || 'Image'}]`));
}
