import { MAX_NESTING } from '../limits';
import type { Span } from '../text/span';
import { decodeEntities, htmlTextRuns } from './characters';
import { element, pickable, textRun, type Element, type Node } from './tree';

/*
 * Raw HTML is never handed to an HTML parser. Allowed tags become elements of the tree, with
 * allowed attributes only, and all else stays visible as text: `List<string>` is not lost, and
 * a reviewer sees everything that the agent will read.
 */

const words = (list: string): Set<string> => new Set(list.split(' '));
const BLOCK_TAGS = words(
  'blockquote caption center dd details div dl dt figcaption figure h1 h2 h3 h4 h5 h6 hr li ol p pre summary table tbody td tfoot th thead tr ul',
);
const INLINE_TAGS = words(
  'a abbr b br cite code del em i img ins kbd mark q s samp small span strike strong sub sup tt u var wbr',
);
const VOID_TAGS = words('br hr img wbr');
const PICKABLE_TAGS = words('dd dt h1 h2 h3 h4 h5 h6 li p pre tr');
/** Tags that a sibling of the same kind closes. */
const SELF_ENDING_TAGS = words('dd dt li p td th tr');

const ANY = /^/;
const NUMBER = /^\d{1,4}$/;
const SIZE = /^\d{1,4}(%|px)?$/;
const ATTRIBUTES = new Map<string, [tags: Set<string> | undefined, value: RegExp]>([
  ['title', [undefined, ANY]],
  ['align', [undefined, /^(left|center|right)$/i]],
  ['href', [words('a'), ANY]],
  ['name', [words('a'), ANY]],
  ['id', [undefined, ANY]],
  ['src', [words('img'), ANY]],
  ['alt', [words('img'), ANY]],
  ['width', [words('img'), SIZE]],
  ['height', [words('img'), SIZE]],
  ['colspan', [words('td th'), NUMBER]],
  ['rowspan', [words('td th'), NUMBER]],
  ['start', [words('ol'), NUMBER]],
  ['open', [words('details'), ANY]],
]);

const ATTRIBUTE = /\s+([a-z_:][\w.:-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'=<>`]+)))?/gi;
const TAG = new RegExp(`<(/?)([a-z][\\w-]*)((?:${ATTRIBUTE.source})*)\\s*/?>`, 'gi');

/** An allowed tag that is not yet paired with its other half. */
export interface Tag extends Span {
  type: 'open' | 'close';
  tag: string;
  attributes: Record<string, string>;
}

export type Piece = Node | Tag;

export function startsWithAllowedTag(html: string): boolean {
  return isAllowed(/^\s*<\/?([a-z][\w-]*)/i.exec(html)?.[1]?.toLowerCase() ?? '');
}

export function isBlock(node: Node): boolean {
  return node.type === 'code' || (node.type === 'element' && BLOCK_TAGS.has(node.tag));
}

function isAllowed(tag: string): boolean {
  return BLOCK_TAGS.has(tag) || INLINE_TAGS.has(tag);
}

export function readHtml(source: string, span: Span): Piece[] {
  const pieces: Piece[] = [];
  let at = span.start;
  const addText = (end: number): void => {
    for (const run of htmlTextRuns(source, { start: at, end })) pieces.push(run);
  };
  for (const match of source.slice(span.start, span.end).matchAll(TAG)) {
    const [whole, slash, name = '', attributes = ''] = match;
    const tag = name.toLowerCase();
    if (!isAllowed(tag)) continue;
    const start = span.start + match.index;
    addText(start);
    at = start + whole.length;
    const type = slash ? 'close' : 'open';
    pieces.push({ type, tag, attributes: allowedAttributes(tag, attributes), start, end: at });
  }
  addText(span.end);
  return pieces;
}

function allowedAttributes(tag: string, text: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [, given = '', double, single, bare] of text.matchAll(ATTRIBUTE)) {
    const name = given.toLowerCase();
    const value = decodeEntities(double ?? single ?? bare ?? '');
    const [tags, pattern] = ATTRIBUTES.get(name) ?? [];
    if (!pattern?.test(value) || (tags && !tags.has(tag))) continue;
    // A document's own ids must not collide with the page's.
    attributes[name === 'id' || name === 'name' ? 'data-anchor' : name] = value;
  }
  return attributes;
}

/**
 * Pairs the tags among siblings. An inline tag that is never closed was most likely meant as
 * text, as in `Vec<S>`, and is shown so.
 */
export function nestTags(source: string, pieces: Piece[]): Node[] {
  const root: Node[] = [];
  const open: { tag: Tag; children: Node[] }[] = [];
  const add = (node: Node): void => void (open.at(-1)?.children ?? root).push(node);
  const close = (closer?: Tag): void => {
    const top = open.pop();
    if (!top) return;
    const { tag, children } = top;
    if (closer || BLOCK_TAGS.has(tag.tag)) {
      add(elementFor(tag, (closer ?? children.at(-1) ?? tag).end, children));
    } else {
      [textRun(source, tag.start, tag.end), ...children].forEach(add);
    }
  };

  for (const piece of pieces) {
    if (!isTag(piece)) {
      add(piece);
    } else if (piece.type === 'close') {
      const depth = open.findLastIndex(({ tag }) => tag.tag === piece.tag);
      while (depth >= 0 && open.length > depth + 1) close();
      if (depth >= 0) close(piece);
    } else if (VOID_TAGS.has(piece.tag)) {
      add(elementFor(piece, piece.end, []));
    } else if (open.length >= MAX_NESTING) {
      add(textRun(source, piece.start, piece.end));
    } else {
      if (SELF_ENDING_TAGS.has(piece.tag) && open.at(-1)?.tag.tag === piece.tag) close();
      open.push({ tag: piece, children: [] });
    }
  }
  while (open.length > 0) close();
  return root;
}

function isTag(piece: Piece): piece is Tag {
  return piece.type === 'open' || piece.type === 'close';
}

function elementFor({ tag, start, attributes }: Tag, end: number, children: Node[]): Element {
  const node = element(tag, { start, end }, children, attributes);
  return PICKABLE_TAGS.has(tag) ? pickable(node) : node;
}
