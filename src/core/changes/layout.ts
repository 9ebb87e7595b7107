import { element, isWidget, type Element, type Node } from '../markdown/tree';
import type { Span } from '../text/span';
import { asElement, type BlockChange } from './compare';
import { changedWords, runsAt, runsIn, textIn, withMarks } from './words';

/** `both` is the unified form. */
type Side = 'both' | 'old' | 'now';

export interface LayoutOptions {
  sideBySide: boolean;
  /** Spans of the later text that must not be folded away. */
  keep: Span[];
}

/** Unchanged blocks that are left in sight on either side of a change: lines, and anything else. */
const CONTEXT = { line: 3, nested: 1, top: 0 };
const MIN_FOLDED_LENGTH = 240;
/** A row is drawn at once, so it must not grow to a whole rewritten file. */
const MOST_IN_A_ROW = 80;

/**
 * A comparison as a tree to render. Its runs and pickable blocks are the later text's, in order, but
 * for the runs that are marked `isEarlier`.
 */
export function layOut(changes: BlockChange[], { sideBySide, keep }: LayoutOptions): Node[] {
  let offset = 0;
  return rowsOf(folded(changes, keep, true), sideBySide).flatMap((row): Node[] => {
    const later = row.flatMap((change) => ('now' in change ? [change.now] : []));
    const span = { start: later[0]?.start ?? offset, end: later.at(-1)?.end ?? offset };
    offset = span.end;
    if (row[0]?.type === 'fold') return [foldElement('div', row[0])];
    const column = (side: Side): Node[] =>
      (row as BlockChange[]).flatMap((change) => render(change, side, keep));
    if (!sideBySide) return column('both').map((node) => ({ ...node, ...span }));
    const sides = [column('old'), column('now')].map((nodes) => element('div', span, nodes));
    return [element('div', span, sides, { class: 'sides' })];
  });
}

/** Side by side, new blocks stand level with those that they took the place of. */
function rowsOf(changes: (BlockChange | Fold)[], sideBySide: boolean): (BlockChange | Fold)[][] {
  const rows: (BlockChange | Fold)[][] = [];
  for (const change of changes) {
    const row = rows.at(-1);
    const joins = sideBySide && row?.[0]?.type === 'removed' && row.length < MOST_IN_A_ROW;
    if (joins && (change.type === 'removed' || change.type === 'added')) row.push(change);
    else rows.push([change]);
  }
  return rows;
}

export function countChanges(changes: BlockChange[]): number {
  const isShown = (change?: BlockChange): boolean =>
    change !== undefined && change.type !== 'same' && !(change.type === 'removed' && change.moved);
  return changes.reduce((count, change) => {
    const inner = change.type === 'changed' ? countChanges(change.parts ?? []) : 0;
    return count + (inner || Number(isShown(change)));
  }, 0);
}

interface Fold {
  type: 'fold';
  now: Span;
}

function folded(changes: BlockChange[], keep: Span[], isTop: boolean): (BlockChange | Fold)[] {
  const result: (BlockChange | Fold)[] = [];
  const nodeAt = (index: number): Node => (changes[index] as { now: Node }).now;
  const isKept = ({ start, end }: Span): boolean =>
    keep.some((span) => span.start <= end && span.end >= start);
  for (let first = 0; first < changes.length;) {
    let end = first;
    while (changes[end]?.type === 'same' && !isKept(nodeAt(end)) && !isWidget(nodeAt(end))) end++;
    const sample = end > first ? asElement(nodeAt(first)) : undefined;
    const context =
      sample?.attributes.class === 'line' ? CONTEXT.line : isTop ? CONTEXT.top : CONTEXT.nested;
    const from = first > 0 ? first + context : first;
    const to = end < changes.length ? end - context : end;
    // The heading above a change says where it is.
    let heading = end < changes.length ? to - 1 : -1;
    while (heading >= from && !isHeading(nodeAt(heading))) heading--;
    const stretches =
      heading >= from
        ? [
            [from, heading],
            [heading + 1, to],
          ]
        : [[from, to]];
    let done = first;
    for (const [start = 0, stop = 0] of stretches) {
      const now = start < stop && { start: nodeAt(start).start, end: nodeAt(stop - 1).end };
      // An item's own words, or a table's head, belong with the part of it that changed.
      if (!now || now.end - now.start < MIN_FOLDED_LENGTH || (!isTop && !isListed(nodeAt(start))))
        continue;
      while (done < start) result.push(changes[done++] as BlockChange);
      result.push({ type: 'fold', now });
      done = stop;
    }
    while (done <= end && done < changes.length) result.push(changes[done++] as BlockChange);
    first = end + 1;
  }
  return result;
}

function isHeading(node: Node): boolean {
  return node.type === 'element' && /^h\d$/.test(node.tag);
}

function isListed(node: Node): boolean {
  return (
    node.type === 'element' && (/^(li|tr)$/.test(node.tag) || node.attributes.class === 'line')
  );
}

function foldElement(tag: string, { now }: Fold): Element {
  const fold = element('div', now, [], { 'data-fold': '' });
  if (tag === 'tr')
    return element('tr', now, [element('td', now, [fold], { colspan: '99' })], { class: 'folded' });
  return tag === 'li' ? element('li', now, [fold], { class: 'folded' }) : fold;
}

function earlier(node: Node): Node {
  if (node.type === 'text') return { ...node, isEarlier: true };
  const block = asElement(node);
  return { ...block, pickable: false, children: block.children.map(earlier) };
}

function flagged(node: Node, change: string): Element {
  const block = node.type === 'element' ? node : element('div', node, [node]);
  return { ...block, attributes: { ...block.attributes, 'data-change': change } };
}

function render(change: BlockChange, side: Side, keep: Span[]): Node[] {
  switch (change.type) {
    case 'same':
      return [side === 'old' ? earlier(change.old) : change.now];
    case 'added':
      return side === 'old' ? [] : [flagged(change.now, change.moved ? 'moved' : 'added')];
    case 'removed':
      if (side === 'now' || (change.moved && side === 'both')) return [];
      return [flagged(earlier(change.old), change.moved ? 'moved-away' : 'removed')];
    case 'changed': {
      const { old, now, parts } = change;
      if (!parts) return [flagged(withWordMarks(old, now, side), 'changed')];
      const block = side === 'old' ? { ...old, pickable: false } : now;
      const childTag = asElement(block.children[0] ?? block).tag;
      const numbers = itemNumbers(old, now);
      const children = folded(parts, keep, false).flatMap((part) => {
        if (part.type === 'fold') return [foldElement(childTag, part)];
        const source =
          'old' in part && (side === 'old' || part.type === 'removed')
            ? part.old
            : (part as { now: Node }).now;
        return render(part, side, keep).map((node) => numbered(node, numbers.get(source)));
      });
      const isOnlyInside = countChanges(parts) > 0;
      return [isOnlyInside ? { ...block, children } : flagged({ ...block, children }, 'changed')];
    }
  }
}

/** With items folded away or put back in, the browser would count them wrongly. */
function itemNumbers(...lists: Element[]): Map<Node, number> {
  return new Map(
    lists
      .filter(({ tag }) => tag === 'ol')
      .flatMap(({ children, attributes }) =>
        children.map((item, index) => [item, Number(attributes.start ?? 1) + index] as const),
      ),
  );
}

function numbered(node: Node, number: number | undefined): Node {
  if (node.type !== 'element' || number === undefined) return node;
  return { ...node, attributes: { ...node.attributes, value: String(number) } };
}

function withWordMarks(old: Element, now: Element, side: Side): Element {
  if (old.tag === 'tr' && old.children.length === now.children.length) {
    const children = now.children.map((cell, index) =>
      withWordMarks(asElement(old.children[index] as Node), asElement(cell), side),
    );
    return side === 'old' ? { ...old, pickable: false, children } : { ...now, children };
  }
  const changes = changedWords(textIn(old), textIn(now));
  if (side === 'old')
    return earlier(
      withMarks(
        old,
        'del',
        changes.map((change) => change.old),
      ),
    ) as Element;
  const oldRuns = runsIn(old);
  const marks = changes.map((change) => {
    const gone = side === 'both' ? runsAt(oldRuns, change.old).map(earlier) : [];
    return {
      ...change.now,
      lead: gone.length > 0 ? element('del', now, gone, { class: 'word' }) : undefined,
    };
  });
  return withMarks(now, 'ins', marks);
}
