import type { Span } from '../text/span';
import { referenceKey } from './brackets';
import { decodeEntity, decodeEscapes } from './characters';
import { nestTags, readHtml, type Piece } from './html';
import type { Syntax } from './syntax';
import { element, plainText, textRun, type Node, type TextRun } from './tree';

export interface LinkDefinition {
  href: string;
  title?: string;
}

/** What the whole document contributes to reading one part of it. */
export interface Context {
  source: string;
  /** By `referenceKey`. */
  links: Map<string, LinkDefinition>;
  footnotes: Set<string>;
  inTable?: boolean;
}

const WRAPPERS: Record<string, string> = {
  Emphasis: 'em',
  StrongEmphasis: 'strong',
  Strikethrough: 'del',
};

export function footnoteAnchor(label: string): string {
  return `footnote-${label.toLowerCase()}`;
}

/** The content of a paragraph, heading or cell, or of the part of it that `span` covers. */
export function inlines(context: Context, parent: Syntax, span: Span = parent): Node[] {
  return nestTags(context.source, pieces(context, parent, trimmed(context.source, span)));
}

function trimmed(source: string, { start, end }: Span): Span {
  const isSpace = (at: number): boolean => ' \t\n'.includes(source.charAt(at));
  while (start < end && isSpace(start)) start++;
  while (end > start && isSpace(end - 1)) end--;
  return { start, end };
}

function pieces(context: Context, parent: Syntax, span: Span): Piece[] {
  const found: Piece[] = [];
  let at = span.start;
  const addText = (end: number): void => {
    if (end > at) found.push(textRun(context.source, at, end));
  };
  for (const child of parent.children) {
    if (child.start < span.start || child.start >= span.end) continue;
    addText(child.start);
    for (const piece of inline(context, child, parent)) found.push(piece);
    at = child.end;
  }
  addText(span.end);
  return found;
}

function inline(context: Context, node: Syntax, parent: Syntax): Piece[] {
  const { source } = context;
  const { start, end } = node;
  const literal = textRun(source, start, end);
  const wrapper = WRAPPERS[node.name];
  if (wrapper) return [element(wrapper, node, nestTags(source, pieces(context, node, node)))];

  switch (node.name) {
    case 'EmphasisMark':
    case 'StrikethroughMark':
    case 'HeaderMark':
    case 'QuoteMark':
    case 'TaskMarker':
      return [];
    case 'Escape':
      return [{ ...literal, value: literal.value.slice(1) }];
    case 'Entity':
      return [{ ...literal, value: decodeEntity(literal.value) }];
    case 'HardBreak':
      return [element('br', node)];
    case 'InlineCode':
      return [element('code', node, codeRuns(context, node))];
    case 'Link':
    case 'Image':
      return link(context, node);
    case 'Autolink':
      return [autolink(node, textRun(source, start + 1, end - 1), true)];
    case 'URL':
      return parent.name === 'Link' ? [literal] : [autolink(node, literal, false)];
    case 'FootnoteReference':
      return [footnoteReference(context, node) ?? literal];
    case 'HTMLTag':
      return withoutQuoteMarks(node, node).flatMap((part) => readHtml(source, part));
    case 'Comment':
      return [element('span', node, [literal], { class: 'html-comment' })];
    default:
      return [literal];
  }
}

/** The parts of `span` between the `>` marks that continue a block quote through `node`. */
export function withoutQuoteMarks(node: Syntax, span: Span): Span[] {
  const parts: Span[] = [];
  let { start } = span;
  for (const mark of node.children) {
    if (mark.name !== 'QuoteMark') continue;
    parts.push({ start, end: mark.start });
    start = mark.end;
  }
  return [...parts, { start, end: span.end }].filter((part) => part.end > part.start);
}

function codeRuns({ source, inTable }: Context, node: Syntax): TextRun[] {
  let start = node.children[0]?.end ?? node.start;
  let end = node.children.at(-1)?.start ?? node.end;
  const content = source.slice(start, end);
  if (/^[ \n]/.test(content) && /[ \n]$/.test(content) && /[^ \n]/.test(content)) {
    start++;
    end--;
  }
  return withoutQuoteMarks(node, { start, end }).flatMap((part) => {
    const text = source.slice(part.start, part.end).replaceAll('\n', ' ');
    let at = part.start;
    // In a table even code needs its pipes escaped.
    return (inTable ? text.split(/(\\\|)/) : [text]).filter(Boolean).map((piece): TextRun => {
      const value = inTable && piece === '\\|' ? '|' : piece;
      return { type: 'text', value, start: at, end: (at += piece.length) };
    });
  });
}

function autolink(node: Syntax, text: TextRun, hasBrackets: boolean): Node {
  let href = text.value;
  if (!hasBrackets && href.startsWith('www.')) href = `http://${href}`;
  else if (!/^[a-z][\w+.-]*:/i.test(href)) href = `mailto:${href}`;
  return element('a', node, [text], { href });
}

function footnoteReference({ source, footnotes }: Context, node: Syntax): Node | undefined {
  const label = textRun(source, node.start + 2, node.end - 1);
  if (!footnotes.has(referenceKey(label.value))) return undefined;
  const anchor = element('a', node, [label], { href: `#${footnoteAnchor(label.value)}` });
  return element('sup', node, [anchor], { class: 'footnote-reference' });
}

/** Reads the destination and title among `parts`, which belong to a link or a definition. */
export function readDefinition(source: string, parts: Syntax[]): LinkDefinition {
  const textOf = (name: string): string | undefined => {
    const part = parts.find((candidate) => candidate.name === name);
    return part && source.slice(part.start, part.end);
  };
  const title = textOf('LinkTitle');
  return {
    href: decodeEscapes((textOf('URL') ?? '').replace(/^<(.*)>$/, '$1')),
    ...(title && { title: decodeEscapes(title.slice(1, -1)) }),
  };
}

function link(context: Context, node: Syntax): Piece[] {
  const { source } = context;
  const [opener, closer, parenthesis] = node.children.filter(({ name }) => name === 'LinkMark');
  if (!opener || !closer) return [textRun(source, node.start, node.end)];
  const text: Span = { start: opener.end, end: closer.start };
  const tail = node.children.filter(({ start }) => start >= closer.end);
  const label = source.slice(closer.end + 1, node.end - 1).trim();
  const definition = parenthesis
    ? readDefinition(source, tail)
    : context.links.get(referenceKey(label || source.slice(text.start, text.end)));

  if (!definition) {
    // What looked like its definition was none, as in a code block.
    const content = pieces(context, { ...node, name: 'Brackets' }, text);
    const [before, after] = [
      textRun(source, node.start, text.start),
      textRun(source, text.end, node.end),
    ];
    return [before, ...content, after];
  }
  const children = nestTags(source, pieces(context, node, text));
  const { href, ...title } = definition;
  return node.name === 'Image'
    ? [element('img', node, [], { src: href, alt: plainText(children), ...title })]
    : [element('a', node, children, { href, ...title })];
}
