import { isAlias, isMap, isNode, isScalar, isSeq, type Scalar, type YAMLMap } from 'yaml';
import { isRecord } from '../../json';
import { MAX_NESTING, MEGABYTE } from '../../limits';
import { truncated } from '../../text/words';
import { TOO_DEEP } from './model';

/** Aliases may add this many times the text's own length, and never more than a megabyte. */
const MOST_GROWTH = 20;

/** "#12" names an issue and "#f00" a colour, where YAML sees the start of a comment. */
const NO_COMMENT = / *#(?:\d.*|[\da-f]{3,8} *$)/imy;

/** With a `code`, it is a fault of syntax. */
export class YamlFault extends Error {
  constructor(
    readonly offset: number,
    message: string,
    readonly code?: string,
  ) {
    super(message);
  }
}

interface Anchored {
  value: unknown;
  size: number;
  height: number;
}

const offsetOf = (node: unknown): number => (isNode(node) ? node.range?.[0] : undefined) ?? 0;

function scalarValue(
  { value, source: written = '', type, range }: Scalar,
  source: string,
): unknown {
  if (type === 'PLAIN' && range && (typeof value === 'string' || written === '')) {
    NO_COMMENT.lastIndex = range[1];
    const rest = NO_COMMENT.exec(source)?.[0];
    if (rest) return (written + rest).trim();
  }
  // As numbers, the version `1.10` and the code `007` would lose a part of what was written.
  if (typeof value === 'number') return written === String(value) ? value : written;
  return value === null || typeof value === 'boolean' || typeof value === 'string'
    ? value
    : written;
}

/**
 * The plain data of a parsed text. The library's own conversion searches the whole document for each
 * alias, and counts their uses where it is their size that matters.
 */
export function yamlValue(root: unknown, source: string): unknown {
  const anchors = new Map<string, Anchored>();
  let [added, deepest] = [0, 0];

  const reach = (node: unknown, depth: number): void => {
    deepest = Math.max(deepest, depth);
    if (depth > MAX_NESTING) throw new YamlFault(offsetOf(node), TOO_DEEP);
  };

  const aliased = (node: unknown, name: string, depth: number): unknown => {
    const refuse = (why: string): never => {
      throw new YamlFault(
        offsetOf(node),
        `YAML takes *${truncated(name, 40)} for an alias, ${why}`,
      );
    };
    const { value, size, height } =
      anchors.get(name) ??
      refuse('which is unknown or circular. Put text that starts with * in quotes.');
    added += size;
    if (added > Math.min(MEGABYTE, MOST_GROWTH * source.length))
      refuse('which is repeated too often. Write the value out.');
    reach(node, depth + height);
    return value;
  };

  const fieldsOf = ({ items }: YAMLMap, depth: number): Record<string, unknown> => {
    const [fields, merged] = [new Map<string, unknown>(), new Map<string, unknown>()];
    for (const pair of items) {
      const [key, value] = [valueOf(pair.key, depth), valueOf(pair.value, depth)];
      const name =
        typeof key === 'string' ? key : isScalar(pair.key) ? (pair.key.source ?? '') : '';
      if (name === '<<') {
        for (const [each, field] of [value]
          .flat()
          .filter(isRecord)
          .flatMap(Object.entries<unknown>))
          if (!merged.has(each)) merged.set(each, field);
      } else if (typeof key === 'object' && key !== null) {
        const message =
          'A list or a set of fields stands where a name should. Put text that starts with [ or { in quotes.';
        throw new YamlFault(offsetOf(pair.key), message);
      } else if (fields.has(name)) {
        throw new YamlFault(
          offsetOf(pair.key),
          `"${truncated(name, 40)}" is given twice`,
          'DUPLICATE_KEY',
        );
      } else {
        fields.set(name, value);
      }
    }
    return Object.fromEntries([...merged, ...fields]);
  };

  const contentOf = (node: unknown, depth: number): unknown => {
    if (isScalar(node)) return scalarValue(node, source);
    if (!isMap(node) && !isSeq(node)) return null;
    reach(node, depth + 1);
    return isMap(node)
      ? fieldsOf(node, depth + 1)
      : node.items.map((item) => valueOf(item, depth + 1));
  };

  function valueOf(node: unknown, depth: number): unknown {
    if (isAlias(node)) return aliased(node, node.source, depth);
    if (!isNode(node) || !node.anchor) return contentOf(node, depth);
    const [addedBefore, deepestBefore] = [added, deepest];
    const [start = 0, end = 0] = node.range ?? [];
    deepest = depth;
    const value = contentOf(node, depth);
    anchors.set(node.anchor, {
      value,
      size: end - start + added - addedBefore,
      height: deepest - depth,
    });
    deepest = Math.max(deepest, deepestBefore);
    return value;
  }

  return valueOf(root, 0);
}
