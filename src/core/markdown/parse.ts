import { SignoffError } from '../errors';
import { MAX_NESTING } from '../limits';
import { blocks } from './blocks';
import { referenceKey } from './brackets';
import { findFrontMatter } from './front-matter';
import { readDefinition, type Context } from './inlines';
import { parseSyntax, type Syntax } from './syntax';
import { lineRuns, plainText, walk, type Node } from './tree';

export interface Heading {
  level: number;
  text: string;
  start: number;
}

export interface ParsedDocument {
  blocks: Node[];
  headings: Heading[];
}

/** Lezer would take long over such a line, so it is refused before parsing. */
const DEEP_LINE = new RegExp(`^(?: {0,3}(?:>|(?:[-+*]|\\d{1,9}[.)]) )){${MAX_NESTING + 1}}`, 'm');

/** Parses CommonMark and GFM with LF line ends. Throws only if the nesting is past the limit. */
export function parseMarkdown(source: string): ParsedDocument {
  if (DEEP_LINE.test(source)) checkDepth(Infinity);
  const frontMatter = findFrontMatter(source);
  const syntax = parseSyntax(source, frontMatter?.end ?? 0, checkDepth);
  const context: Context = { source, links: new Map(), footnotes: new Set() };
  collectDefinitions(context, syntax);

  const content = blocks(context, syntax.children);
  if (frontMatter) {
    const lines = lineRuns(source, frontMatter.content);
    const { end } = frontMatter;
    content.unshift({
      type: 'code',
      language: 'yaml',
      label: 'Front matter',
      lines,
      start: 0,
      end,
    });
  }
  return { blocks: content, headings: nameHeadings(content) };
}

function checkDepth(depth: number): void {
  if (depth <= MAX_NESTING) return;
  throw new SignoffError('limit', `The text is nested past the nesting limit of ${MAX_NESTING}.`);
}

function collectDefinitions(context: Context, parent: Syntax): void {
  const { source, links, footnotes } = context;
  for (const node of parent.children) {
    const [label] = node.children;
    if (node.name === 'LinkReference' && label) {
      const key = referenceKey(source.slice(label.start + 1, label.end - 1));
      if (!links.has(key)) links.set(key, readDefinition(source, node.children));
    } else if (node.name === 'FootnoteLabel') {
      footnotes.add(referenceKey(source.slice(node.start + '[^'.length, node.end - ']:'.length)));
    } else if (node.name !== 'Paragraph') {
      collectDefinitions(context, node);
    }
  }
}

/** Gives each heading the anchor that GitHub would, and lists them. */
function nameHeadings(content: Node[]): Heading[] {
  const headings: Heading[] = [];
  const uses = new Map<string, number>();
  walk(content, (node) => {
    if (node.type !== 'element' || !/^h[1-6]$/.test(node.tag)) return;
    const text = plainText(node.children).trim();
    const slug = text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}\p{M}_\s-]/gu, '')
      .replace(/\s/g, '-');
    const earlier = uses.get(slug) ?? 0;
    uses.set(slug, earlier + 1);
    node.attributes['data-anchor'] ??= earlier > 0 ? `${slug}-${earlier}` : slug;
    if (text) headings.push({ level: Number(node.tag.charAt(1)), text, start: node.start });
  });
  return headings;
}
