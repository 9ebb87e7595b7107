import type { Span } from '../text/span';
import { capitalised } from '../text/words';
import { codeBlock } from './code-blocks';
import { isBlock, nestTags, readHtml, startsWithAllowedTag, type Piece } from './html';
import { footnoteAnchor, inlines, withoutQuoteMarks, type Context } from './inlines';
import type { Syntax } from './syntax';
import { table } from './tables';
import { element, lineRuns, pickable, textRun, type Element, type Node } from './tree';

const ALERT = /^\[!(note|tip|important|warning|caution)\][ \t]*(?:\n|$)/i;

export function blocks(context: Context, nodes: Syntax[]): Node[] {
  const pieces = nodes.flatMap((node) => block(context, node));
  return withParagraphs(nestTags(context.source, pieces));
}

/** Raw HTML can leave text and inline elements among the blocks. */
function withParagraphs(nodes: Node[]): Node[] {
  const result: Node[] = [];
  let paragraph: Element | undefined;
  for (const node of nodes) {
    if (isBlock(node)) {
      paragraph = undefined;
      result.push(node);
    } else if (paragraph) {
      paragraph.children.push(node);
      paragraph.end = node.end;
    } else if (node.type !== 'text' || node.value.trim()) {
      paragraph = pickable(element('p', node, [node]));
      result.push(paragraph);
    }
  }
  return result;
}

function block(context: Context, node: Syntax): Piece[] {
  const { source } = context;
  const level = /^(?:ATX|Setext)Heading(\d)$/.exec(node.name)?.[1];
  if (level)
    return [pickable(element(`h${level}`, node, inlines(context, node, headingText(node))))];

  switch (node.name) {
    case 'Paragraph':
      return [pickable(element('p', node, inlines(context, node)))];
    case 'Task':
      return [task(context, node)];
    case 'HorizontalRule':
      return [element('hr', node)];
    case 'FencedCode':
    case 'CodeBlock':
      return [codeBlock(source, node)];
    case 'Blockquote':
      return [alert(context, node) ?? element('blockquote', node, blocks(context, node.children))];
    case 'BulletList':
    case 'OrderedList':
      return [list(context, node)];
    case 'Table':
      return [table(context, node)];
    case 'Footnote':
      return [footnote(context, node)];
    case 'CommentBlock':
    case 'ProcessingInstructionBlock': {
      const runs = withoutQuoteMarks(node, node).map(({ start, end }) =>
        textRun(source, start, end),
      );
      return [pickable(element('p', node, runs, { class: 'html-comment' }))];
    }
    case 'HTMLBlock':
      return htmlBlock(source, node);
    default:
      // Marks and link definitions show nothing.
      return [];
  }
}

function headingText(node: Syntax): Span {
  const [first, second] = node.children.filter(({ name }) => name === 'HeaderMark');
  if (node.name.startsWith('Setext')) return { start: node.start, end: first?.start ?? node.end };
  return { start: first?.end ?? node.start, end: second?.start ?? node.end };
}

function htmlBlock(source: string, node: Syntax): Piece[] {
  if (startsWithAllowedTag(source.slice(node.start, node.end))) {
    return withoutQuoteMarks(node, node).flatMap((part) => readHtml(source, part));
  }
  // Scripts, and the XML that plans use for their steps, are shown as they were written.
  const { start, end } = node;
  return [{ type: 'code', language: 'xml', lines: lineRuns(source, node), start, end }];
}

function task(context: Context, node: Syntax): Element {
  const marker = { start: node.start, end: node.start + '[ ]'.length };
  const isDone = context.source.charAt(node.start + 1) !== ' ';
  const box = element('input', marker, [], { type: 'checkbox', ...(isDone && { checked: '' }) });
  const text = inlines(context, node, { start: marker.end, end: node.end });
  return pickable(element('p', node, [box, ...text], { class: 'task' }));
}

function alert(context: Context, quote: Syntax): Element | undefined {
  const [first, ...rest] = quote.children.filter(({ name }) => name !== 'QuoteMark');
  if (first?.name !== 'Paragraph') return undefined;
  const [marker, kind] = ALERT.exec(context.source.slice(first.start, first.end)) ?? [];
  if (!marker || !kind) return undefined;

  const name = textRun(context.source, first.start + 2, first.start + 2 + kind.length);
  name.value = capitalised(kind.toLowerCase());
  const title = element('p', name, [name], { class: 'alert-title' });
  const lead = { ...first, start: first.start + marker.length };
  const body = blocks(context, lead.start < lead.end ? [lead, ...rest] : rest);
  const attributes = { class: `alert alert-${kind.toLowerCase()}`, role: 'note' };
  return pickable(element('div', quote, [title, ...ownedByParent(body)], attributes));
}

function list(context: Context, node: Syntax): Element {
  const { source } = context;
  const items = node.children.filter(({ name }) => name === 'ListItem');
  const contentOf = (item: Syntax): Syntax[] =>
    item.children.filter(({ name }) => name !== 'QuoteMark');
  const spanOf = (item: Syntax): Span => ({
    start: contentOf(item)[0]?.start ?? item.start,
    end: contentOf(item).at(-1)?.end ?? item.end,
  });
  const hasGap = (parts: Span[]): boolean =>
    parts.some((part, index) =>
      /\n[ \t>]*\n/.test(source.slice(parts[index - 1]?.end ?? part.start, part.start)),
    );
  const isLoose = hasGap(items.map(spanOf)) || items.some((item) => hasGap(contentOf(item)));

  const children = items.map((item) =>
    pickable(element('li', spanOf(item), ownedByParent(blocks(context, item.children)))),
  );
  const attributes: Record<string, string> = isLoose ? {} : { class: 'tight' };
  if (node.name === 'BulletList') return element('ul', node, children, attributes);
  const first = parseInt(source.slice(children[0]?.start, children[0]?.end), 10);
  if (first !== 1) attributes.start = String(first);
  return element('ol', node, children, attributes);
}

function footnote(context: Context, node: Syntax): Element {
  const labelEnd = node.children[0]?.end ?? node.end;
  const label = textRun(context.source, node.start + '[^'.length, labelEnd - ']:'.length);
  const content = ownedByParent(blocks(context, node.children));
  const span = { start: node.start, end: content.at(-1)?.end ?? labelEnd };
  const children = [element('sup', label, [label]), element('div', span, content)];
  const attributes = { class: 'footnote', 'data-anchor': footnoteAnchor(label.value) };
  return pickable(element('div', span, children, attributes));
}

/** Pointing at a container's first paragraph picks the container. */
function ownedByParent(children: Node[]): Node[] {
  const [first] = children;
  if (first?.type === 'element' && first.tag === 'p') first.pickable = false;
  return children;
}
