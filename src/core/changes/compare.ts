import { changesBetween } from '../diff';
import { isBlock } from '../markdown/html';
import {
  element,
  isWidget,
  pickable,
  plainText,
  type CodeBlock,
  type Element,
  type Node,
} from '../markdown/tree';
import { dice, trigramsIn } from '../text/similarity';

/** What became of one block. `parts` is set where a changed block holds blocks of its own. */
export type BlockChange =
  | { type: 'same'; old: Node; now: Node }
  | { type: 'changed'; old: Element; now: Element; parts?: BlockChange[] }
  | { type: 'added'; now: Node; moved?: boolean }
  | { type: 'removed'; old: Node; moved?: boolean };

/** How alike two blocks must be to count as one that changed, and not as two. */
const LEAST_SIMILARITY = { text: 0.35, container: 0.15 };
/** Past this many pairs of blocks in one change, each is compared only with its counterpart. */
const MOST_PAIRS = 2500;
/** A shorter block may well be written twice by chance. */
const MIN_MOVED_LENGTH = 16;

/** Compares two documents block by block. Re-wrapping and renumbering are no change. */
export function compareBlocks(before: Node[], after: Node[]): BlockChange[] {
  const changes = compareSiblings(before, after);
  markMoves(changes);
  return changes;
}

export function codeLines({ lines }: CodeBlock, firstLine?: number): Element[] {
  return lines.map((line, index) => {
    const number = firstLine === undefined ? undefined : { 'data-line': String(firstLine + index) };
    return pickable(element('div', line, [line], { class: 'line', ...number }));
  });
}

/** Code as plain elements, so that its lines can be compared and marked like any other blocks. */
export function asElement(node: Node): Element {
  if (node.type === 'element') return node;
  if (node.type === 'text') return element('span', node, [node]);
  const label = node.label ?? node.language;
  const attributes = { class: label ? 'code labelled' : 'code', 'data-label': label };
  return pickable(element('div', node, [element('pre', node, codeLines(node))], attributes));
}

const keys = new WeakMap<Node, string>();

/** The same for two blocks exactly when they look the same. */
function keyOf(node: Node): string {
  if (node.type === 'text') return node.value;
  const key = keys.get(node) ?? (node.type === 'code' ? keyOf(asElement(node)) : elementKey(node));
  keys.set(node, key);
  return key;
}

function elementKey({ tag, attributes, children }: Element): string {
  const { href = '', src = '', alt = '', checked = 'no' } = attributes;
  const content = children.map(keyOf).join('');
  const text =
    attributes.class === 'line' || children.some(isBlock) ? content : content.replace(/\s+/g, ' ');
  return `<${tag} ${href} ${src} ${alt} ${checked}>${text}</>`;
}

function compareSiblings(before: Node[], after: Node[]): BlockChange[] {
  const [oldKeys, newKeys] = [before.map(keyOf), after.map(keyOf)];
  const [inBefore, inAfter] = [new Set(oldKeys), new Set(newKeys)];
  const changes: BlockChange[] = [];
  let [from, to] = [0, 0];
  const keepUpTo = (end: number): void => {
    while (from < end)
      changes.push({ type: 'same', old: before[from++] as Node, now: after[to++] as Node });
  };
  for (const change of changesBetween(oldKeys, newKeys)) {
    keepUpTo(change.before);
    const [gone, come] = [before.slice(from, change.beforeEnd), after.slice(to, change.afterEnd)];
    // A block that is on both sides was moved, and is no rewording of another.
    const elementsOf = (nodes: Node[], others: Set<string>): (Element | undefined)[] =>
      nodes.map((node) =>
        isWidget(node) || (others.has(keyOf(node)) && isTelling(node))
          ? undefined
          : asElement(node),
      );
    const [left, right] = [elementsOf(gone, inAfter), elementsOf(come, inBefore)];
    const newWidgets = new Set(come.filter(isWidget).map(({ widget }) => widget));
    let [oldIndex, newIndex] = [0, 0];
    for (const [oldAt, newAt] of [...pairUp(left, right), [gone.length, come.length] as const]) {
      for (; oldIndex < oldAt; oldIndex++) {
        const old = gone[oldIndex] as Node;
        // A widget that changed is shown live, and its old source would only be in the way.
        const isRewritten = isWidget(old) && newWidgets.has(old.widget);
        if (!isRewritten) changes.push({ type: 'removed', old });
      }
      while (newIndex < newAt) changes.push({ type: 'added', now: come[newIndex++] as Node });
      const [old, now] = [left[oldIndex++], right[newIndex++]];
      if (old && now) changes.push({ type: 'changed', old, now, parts: partsOf(old, now) });
    }
    [from, to] = [change.beforeEnd, change.afterEnd];
  }
  keepUpTo(before.length);
  return changes;
}

function isContainer({ tag, children }: Element): boolean {
  return tag !== 'tr' && children.length > 0 && children.every(isBlock);
}

function partsOf(old: Element, now: Element): BlockChange[] | undefined {
  return isContainer(old) && isContainer(now)
    ? compareSiblings(old.children, now.children)
    : undefined;
}

/** The pairs, in order, that are most alike in sum. */
function pairUp(left: (Element | undefined)[], right: (Element | undefined)[]): [number, number][] {
  const trigramsOf = (node?: Element): Int32Array => trigramsIn(node ? plainText([node]) : '');
  const [a, b] = [left.map(trigramsOf), right.map(trigramsOf)];
  const score = (from: number, to: number): number => {
    const [old, now] = [left[from], right[to]];
    const kindOf = ({ tag }: Element): string => tag.replace(/^h\d$/, 'h');
    if (!old || !now || kindOf(old) !== kindOf(now)) return 0;
    // These are only ever the one part of their parent.
    if (/^(pre|tbody|thead)$/.test(old.tag)) return 1;
    const similarity = dice(a[from] as Int32Array, b[to] as Int32Array);
    const isList = isContainer(old) && old.tag !== 'li';
    return similarity >= LEAST_SIMILARITY[isList ? 'container' : 'text'] ? similarity : 0;
  };
  if (left.length * right.length > MOST_PAIRS) {
    return left.flatMap((_, index): [number, number][] =>
      score(index, index) > 0 ? [[index, index]] : [],
    );
  }

  const best = Array.from({ length: left.length + 1 }, () => new Float64Array(right.length + 1));
  const at = (from: number, to: number): number => best[from]?.[to] ?? 0;
  for (let from = left.length - 1; from >= 0; from--) {
    for (let to = right.length - 1; to >= 0; to--) {
      (best[from] as Float64Array)[to] = Math.max(
        at(from + 1, to),
        at(from, to + 1),
        at(from + 1, to + 1) + score(from, to),
      );
    }
  }
  const pairs: [number, number][] = [];
  for (let from = 0, to = 0; from < left.length && to < right.length;) {
    if (at(from, to) === at(from + 1, to)) from++;
    else if (at(from, to) === at(from, to + 1)) to++;
    else pairs.push([from++, to++]);
  }
  return pairs;
}

function isTelling(node: Node): boolean {
  return plainText([node]).trim().length >= MIN_MOVED_LENGTH;
}

function markMoves(changes: BlockChange[]): void {
  const flat = (list: BlockChange[]): BlockChange[] =>
    list.flatMap((change) => (change.type === 'changed' ? flat(change.parts ?? []) : change));
  const all = flat(changes);
  const removed = new Map(
    all.flatMap((change) =>
      change.type === 'removed' ? [[keyOf(change.old), change] as const] : [],
    ),
  );
  for (const change of all) {
    const origin =
      change.type === 'added' && isTelling(change.now) && removed.get(keyOf(change.now));
    if (!origin || origin.moved) continue;
    origin.moved = change.moved = true;
  }
}
