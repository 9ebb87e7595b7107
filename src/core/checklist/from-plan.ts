import { looksLikePath } from '../markdown/links';
import { parseMarkdown } from '../markdown/parse';
import { plainText, walk, type CodeBlock, type Element, type Node } from '../markdown/tree';
import { fenced } from '../packet';
import { oneLine } from '../text/words';
import { isVerificationHeading } from './plan-headings';

/** A check as an agent would have written it. */
export interface PlanItem {
  category?: string;
  check: string;
  description?: string;
  steps?: string[];
  /** What looks like a file's name. */
  files?: string[];
}

interface Section {
  heading?: string;
  isVerification: boolean;
  blocks: Node[];
}

/**
 * A plan's tasks, wherever they are, and all that its verification sections list. A ticked box is
 * the agent's word and not the person's, so it is a check like any other.
 */
export function itemsInPlan(text: string): PlanItem[] {
  return sectionsOf(parseMarkdown(text).blocks).flatMap(({ heading, isVerification, blocks }) => {
    const listed = blocks.flatMap((block) => listedItems(block, isVerification));
    const items = listed.length === 0 && isVerification ? blocks.flatMap(proseItems) : listed;
    return items.filter(({ check }) => check).map((item) => ({ ...item, category: heading }));
  });
}

function sectionsOf(blocks: readonly Node[]): Section[] {
  const sections: Section[] = [{ isVerification: false, blocks: [] }];
  let verificationLevel: number | undefined;
  for (const block of blocks) {
    const level = block.type === 'element' ? Number(/^h(\d)$/.exec(block.tag)?.[1] ?? 0) : 0;
    if (level === 0) {
      sections.at(-1)?.blocks.push(block);
      continue;
    }
    const heading = oneLine(plainText([block])).trim();
    // The first heading is the plan's title, whatever its words.
    const isTitle = level === 1 && sections.length === 1;
    if (level <= (verificationLevel ?? level))
      verificationLevel = !isTitle && isVerificationHeading(heading) ? level : undefined;
    sections.push({
      heading: isTitle ? undefined : heading,
      isVerification: verificationLevel !== undefined,
      blocks: [],
    });
  }
  return sections;
}

const childrenOf = (node: Node, ...tags: string[]): Element[] =>
  node.type === 'element'
    ? node.children.filter((child): child is Element => isTag(child, ...tags))
    : [];

const isTag = (node: Node, ...tags: string[]): boolean =>
  node.type === 'element' && tags.includes(node.tag);

const isTask = (item: Element): boolean => childrenOf(item, 'p')[0]?.attributes.class === 'task';

function listedItems(node: Node, takesAll: boolean): PlanItem[] {
  if (node.type !== 'element') return [];
  const nested = (all: boolean): PlanItem[] =>
    node.children.flatMap((child) => listedItems(child, all));
  if (node.tag !== 'li' || !(takesAll || isTask(node))) return nested(takesAll);
  const [first, ...more] = childrenOf(node, 'p').map(wordsOf);
  const code = node.children.filter((child) => child.type === 'code').map(asFence);
  const steps = childrenOf(node, 'ul', 'ol')
    .flatMap((list) => childrenOf(list, 'li'))
    .filter((step) => !isTask(step))
    .map((step) => childrenOf(step, 'p').map(wordsOf).join(' '));
  const description = [...more, ...code].join('\n\n');
  return [{ check: first ?? '', description, steps, files: pathsIn(node) }, ...nested(false)];
}

/** For a verification section that has no list: its paragraphs, commands and table rows. */
function proseItems(node: Node, index: number, blocks: readonly Node[]): PlanItem[] {
  if (node.type === 'code') {
    const before = blocks[index - 1];
    const command = node.lines.find(({ value }) => /^\s*[^\s#]/.test(value))?.value.trim();
    if (node.widget !== undefined || !command || (before && isTag(before, 'p'))) return [];
    const description = node.lines.length > 1 ? asFence(node) : undefined;
    return [{ check: `Run \`${command}\``, description }];
  }
  if (isTag(node, 'p')) {
    const next = blocks[index + 1];
    const description = next?.type === 'code' && !next.widget ? asFence(next) : undefined;
    return [{ check: wordsOf(node), description, files: pathsIn(node) }];
  }
  const rows: PlanItem[] = [];
  walk([node], (row) => {
    const [check, ...steps] = childrenOf(row, 'td').map(wordsOf);
    if (check !== undefined) rows.push({ check, steps, files: pathsIn(row) });
  });
  return rows;
}

function asFence({ lines, language }: CodeBlock): string {
  return fenced(lines.map(({ value }) => value).join('\n'), language);
}

/** Plain text, but for the backticks around code. */
function wordsOf(node: Node): string {
  const words = (part: Node): string => {
    if (part.type !== 'element') return plainText([part]);
    if (part.tag === 'br') return ' ';
    return part.tag === 'code' ? `\`${plainText([part])}\`` : part.children.map(words).join('');
  };
  return oneLine(words(node)).trim();
}

function pathsIn(node: Node): string[] {
  const paths: string[] = [];
  walk([node], (part) => {
    if (isTag(part, 'code') && looksLikePath(plainText([part]))) paths.push(plainText([part]));
  });
  return paths;
}
