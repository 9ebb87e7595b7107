import { parseTree, stripComments, type ParseError } from 'jsonc-parser';
import { isNode, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { MAX_NESTING } from '../limits';
import type { Path } from './problems';

export interface Body {
  data?: unknown;
  /** The line of a field, or of the nearest one above it that is there. From 0. */
  lineOf(path: Path): number;
  problems: { line: number; message: string }[];
}

/** The parsers recurse, so this comes first. Brackets in prose close again, or are too few to count. */
function isTooDeep(source: string): boolean {
  let depth = 0;
  for (const [mark] of source.matchAll(/[[\]{}]/g)) {
    depth = mark === '[' || mark === '{' ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_NESTING) return true;
  }
  return new RegExp(`^ *(?:[-?] +){${MAX_NESTING + 1}}`, 'm').test(source);
}

/** JSON with `//` or block comments, with spaces in their place. In YAML those marks are text. */
function withoutJsonComments(source: string): string {
  if (!/^\s*[[{/]/.test(source) || !/\/[/*]/.test(source)) return source;
  const errors: ParseError[] = [];
  parseTree(source, errors, { allowTrailingComma: true });
  return errors.length === 0 ? stripComments(source, ' ') : source;
}

/** Reads JSON or YAML. JSON is tried first, as it allows tabs and repeated keys. */
export function readBody(written: string): Body {
  const refuse = (message: string): Body => ({ lineOf: () => 0, problems: [{ line: 0, message }] });
  if (isTooDeep(written))
    return refuse(`The body is nested past the nesting limit of ${MAX_NESTING}.`);
  const source = withoutJsonComments(written);
  const lineCounter = new LineCounter();
  // Tabs are an error as indentation, and can mean only one thing there.
  const spaced = /^ /m.test(source)
    ? source
    : source.replace(/^\t+/gm, (tabs) => '  '.repeat(tabs.length));
  const document = parseDocument(spaced, {
    lineCounter,
    prettyErrors: false,
    merge: true,
    logLevel: 'silent',
  });
  const lineAt = (offset: number): number => Math.max(0, lineCounter.linePos(offset).line - 1);
  const lineOf = (path: Path): number => {
    const node: unknown = path.length > 0 ? document.getIn(path, true) : undefined;
    if (isNode(node) && node.range) return lineAt(node.range[0]);
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 0;
  };

  try {
    if (/^\s*[[{]/.test(source)) return { data: JSON.parse(source), lineOf, problems: [] };
  } catch {
    // It may still be YAML.
  }
  const [error] = document.errors;
  if (error) {
    const advice = /BLOCK_AS_IMPLICIT_KEY|BAD_SCALAR_START/.test(error.code)
      ? ' Put text that has ": " in it, or that starts with a sign, in quotes.'
      : /\{.*( #|\(.*,)/.test(
            spaced
              .split('\n')
              .slice(Math.max(0, lineAt(error.pos[0]) - 1), lineAt(error.pos[0]) + 1)
              .join('\n'),
          )
        ? ' Within { }, put a value that has a comma or a # in quotes.'
        : '';
    return {
      lineOf,
      problems: [
        {
          line: lineAt(error.pos[0]),
          message: `This is not valid YAML: ${error.message.replace(/\.?$/, '.')}${advice}`,
        },
      ],
    };
  }
  visit(document, (_key, node) => {
    // As numbers, the version `1.10` and the code `007` would lose a part of what was written.
    if (isScalar(node) && typeof node.value === 'number' && node.source !== String(node.value))
      node.value = node.source;
  });
  try {
    const data: unknown = document.toJS({ maxAliasCount: 100 }) ?? {};
    // An alias can make a value hold itself.
    return { data: JSON.parse(JSON.stringify(data)), lineOf, problems: [] };
  } catch {
    return refuse(
      'This YAML has an alias that is unknown, circular or repeated too often. Write the value out.',
    );
  }
}
