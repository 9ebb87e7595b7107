import { Composer, isMap, isNode, isScalar, isSeq, Lexer, Parser, type CST } from 'yaml';
import { MAX_NESTING, MAX_VALUES } from '../../limits';
import { Lines } from '../../text/lines';
import { isSameName } from '../names';
import { TOO_DEEP, TOO_LONG, type Body } from './model';
import { YamlFault, yamlValue } from './yaml-value';

/** A value with its name, signs and spaces takes about ten. */
const MOST_LEXEMES = 10 * MAX_VALUES;

/** The parser keeps its own stack, so a deep text is stopped here before anything recurses. */
function* tokensOf(source: string): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source)) {
    if (++count > MOST_LEXEMES) throw new YamlFault(0, TOO_LONG);
    for (const token of parser.next(lexeme)) {
      // All that follows would be an error too.
      if (token.type === 'error') throw new YamlFault(token.offset, token.message, 'BAD_TOKEN');
      yield token;
    }
    // The stack also holds the document and a scalar.
    if (parser.stack.length > MAX_NESTING + 2) throw new YamlFault(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

function rootOf(source: string): unknown {
  // Its own check of the keys compares each with all before it.
  const composer = new Composer({ uniqueKeys: false, logLevel: 'silent' });
  let root: unknown;
  for (const { contents, errors, range } of composer.compose(tokensOf(source))) {
    const [error] = errors;
    if (error) throw new YamlFault(error.pos[0], error.message, error.code);
    if (isScalar(contents) && contents.value === null) continue;
    if (root) throw new YamlFault(range[0], 'A second document begins here. Remove this "---".');
    root = contents;
  }
  return root;
}

function adviceOn(code: string, nearLines: string): string {
  const near = nearLines.slice(0, 2000);
  if (code === 'TAB_AS_INDENT' || /^ *\t/m.test(near)) return ' Indent with spaces alone.';
  if (/[“”„‘’：，]/.test(near) && /(?:^|[:,[{-]) *[“„‘]|\w[：，]/m.test(near))
    return ' Use straight quotes, and a plain colon and comma.';
  if (code === 'BAD_DQ_ESCAPE') return ' Write / in a path, or double each \\.';
  if (code === 'BLOCK_AS_IMPLICIT_KEY' || code === 'BAD_SCALAR_START')
    return ' Put text that has ": " in it, or that starts with a sign, in quotes.';
  return near.includes('{') && / #|\([^()\n]*,/.test(near)
    ? ' Within { }, put a value that has a comma or a # in quotes.'
    : '';
}

function childOf(node: unknown, part: PropertyKey): unknown {
  if (isSeq(node)) return typeof part === 'number' ? node.items[part] : undefined;
  const named = (isMeant: (name: string) => boolean): unknown =>
    isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && isMeant(String(key.source)))?.value
      : undefined;
  return named((name) => name === part) ?? named((name) => isSameName(name, String(part)));
}

export function readYaml(source: string): Body {
  const lineAt = (offset: number): number => (lines ??= new Lines(source)).lineAt(offset) - 1;
  let lines: Lines | undefined;
  try {
    const root = rootOf(source);
    const lineOf: Body['lineOf'] = (path) => {
      let [node, offset] = [root, 0];
      for (const part of path) {
        node = childOf(node, part);
        offset = (isNode(node) ? node.range?.[0] : undefined) ?? offset;
      }
      return lineAt(offset);
    };
    return { data: yamlValue(root, source) ?? {}, lineOf, problems: [] };
  } catch (error) {
    if (!(error instanceof YamlFault)) throw error;
    const line = lineAt(error.offset);
    const near = source.split('\n', line + 1).slice(-2);
    const message =
      error.code === undefined
        ? error.message
        : `This is not valid YAML: ${error.message.slice(0, 200).replace(/\.?$/, '.')}${adviceOn(error.code, near.join('\n'))}`;
    return { lineOf: () => 0, problems: [{ line, message }] };
  }
}
