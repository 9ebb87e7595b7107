import type { Root } from 'postcss';
import { Document, visit } from 'yaml';
import { SignoffError } from '../../core/errors';
import { capitalised } from '../../core/text/words';
import { sampleFor, swatchesFor } from './samples';
import {
  blocksIn,
  declarationsOf,
  nameOf,
  parseStyles,
  sameSelector,
  type Block,
} from './style-sheet';
import { tunablesIn, type Tunable } from './tunable';
import { plainValue } from './value-edits';

const MOST_CONTROLS = 120;
/** Of one declaration, so that the last cannot take a rig past its own limit. */
const MOST_PARTS = 80;
const LONGEST_VALUE = 2000;

const SIDES = [
  [],
  [''],
  ['Top and bottom', 'Left and right'],
  ['Top', 'Left and right', 'Bottom'],
  ['Top', 'Right', 'Bottom', 'Left'],
];
const SHADOW = ['Across', 'Down', 'Blur', 'Spread'];

function ruleAt(root: Root, offset: number, text: string): Block | undefined {
  const [lineStart, lineEnd] = [text.lastIndexOf('\n', offset - 1) + 1, text.indexOf('\n', offset)];
  const within = (from: number, to: number): Block | undefined =>
    blocksIn(root).findLast(
      ({ source: { start, end } = {} }) => start && end && start.offset <= to && from <= end.offset,
    );
  return within(offset, offset) ?? within(lineStart, lineEnd < 0 ? text.length : lineEnd);
}

/** What a part is called beside the others of its declaration. */
function partName(property: string, value: string, parts: Tunable[], part: Tunable): string {
  const kin = parts.filter(({ control }) => control.type === part.control.type);
  const numbered = (name: string): string =>
    kin.length > 1 ? `${name} ${kin.indexOf(part) + 1}` : name;
  if (part.control.type !== 'slider') return numbered(capitalised(part.control.type));
  const [position, words] = [
    value.slice(0, part.start).split(' ').length - 1,
    value.split(' ').length,
  ];
  if (/^(margin|padding|inset|border-width)$/.test(property) && !value.includes('('))
    return SIDES[words]?.[position] || numbered('Size');
  if (property.includes('shadow')) {
    const layers = (text: string): string[] => text.replace(/\([^()]*\)/g, '').split(',');
    const earlier = layers(value.slice(0, part.start));
    const name =
      SHADOW[
        earlier
          .at(-1)
          ?.split(' ')
          .filter((word) => /^-?[\d.]/.test(word)).length ?? 0
      ] ?? 'Size';
    return layers(value).length > 1 ? `${name} ${earlier.length}` : name;
  }
  const { default: initial } = part.control;
  return numbered(initial.endsWith('deg') ? 'Angle' : initial.endsWith('s') ? 'Time' : 'Size');
}

/** The file's custom properties, animations and fonts, which the rule may lean on. */
function surroundings(root: Root, tuned: Block, used: string): string[] {
  const found: string[] = [];
  root.each((node) => {
    if (node.type === 'atrule' && node.name === 'keyframes' && used.includes(node.params))
      found.push(node.toString());
    if (
      node.type !== 'rule' ||
      node === tuned ||
      !/^(:root|html|body)$/.test(node.selector) ||
      !used.includes('var(')
    )
      return;
    const variables = declarationsOf(node).filter(({ prop }) => prop.startsWith('--'));
    if (variables.length > 0)
      found.push(`:root { ${variables.map((each) => `${each.toString()};`).join(' ')} }`);
  });
  return found;
}

/** A rig for the rule at an offset of a style sheet, as the text of a rig's file. */
export function rigForRule(
  text: string,
  path: string,
  offset: number,
): { selector: string; line: number; yaml: string } {
  const root = parseStyles(text, path);
  const rule = ruleAt(root, offset, text);
  if (!rule)
    throw new SignoffError(
      'usage',
      'There is no CSS rule here. Put the cursor in a rule, or in a block of custom properties.',
    );
  const [selector, line] = [nameOf(rule), rule.source?.start?.line ?? 1];
  const all = declarationsOf(rule).filter(({ prop }) => !/^[$@]/.test(prop));
  const lastOf = new Map(all.map((each) => [each.prop, each]));
  const declarations = all.filter((each) => lastOf.get(each.prop) === each);
  const variables = new Map(
    root.nodes.flatMap((node) =>
      node.type === 'decl' ? [[node.prop, node.value.replace(/!default$/, '').trimEnd()]] : [],
    ),
  );
  const withVariables = (value: string): string =>
    value.replace(/\$[\w-]+/g, (name) => variables.get(name) ?? name);
  const controls: Record<string, unknown>[] = [];
  const outputs: { property: string; value: string }[] = [];
  const patterns = declarations.map(({ prop: property, value: written }) => {
    const value = plainValue(written);
    // What only Sass can work out cannot be shown, and neither can a rule that starts unseen.
    const canShow =
      !/[$@]|\b(darken|lighten|mix|map-get)\(|^[^(]* [*+] /.test(withVariables(value)) &&
      `${property} ${value}` !== 'opacity 0';
    const parts =
      canShow && value.length <= LONGEST_VALUE && controls.length < MOST_CONTROLS
        ? tunablesIn(property, value).slice(0, MOST_PARTS)
        : [];
    const name = capitalised(property.replace(/^-+/, '').replaceAll('-', ' '));
    const isWhole = parts[0]?.start === 0 && parts[0].end === value.length;
    let pattern = '';
    for (const [index, part] of parts.entries()) {
      // Not the property's own name, which the rule in the preview may set from this one.
      const id = `tuned${controls.length + 1}-${property.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-/, '')}`;
      const naming =
        parts.length === 1
          ? { label: name }
          : { label: partName(property, value, parts, part), group: name };
      controls.push({
        id,
        ...naming,
        ...part.control,
        ...(/Blur|blur$/.test(naming.label) && !part.control.default.startsWith('-') && { min: 0 }),
        ...(isWhole && { property }),
      });
      pattern += `${value.slice(parts[index - 1]?.end ?? 0, part.start)}var(--${id})`;
    }
    pattern += value.slice(parts.at(-1)?.end ?? 0);
    if (parts.length > 0 && !isWhole) outputs.push({ property, value: pattern });
    return { property, value: withVariables(pattern), parts };
  });
  if (controls.length === 0)
    throw new SignoffError(
      'usage',
      `${selector} has no length, colour or duration to tune. Choose another rule.`,
    );

  const isPalette = patterns.every(
    ({ property, parts }) => property.startsWith('--') || parts.length === 0,
  );
  const preview = isPalette
    ? swatchesFor(patterns)
    : sampleFor(selector.split(' within ')[0] ?? '', patterns);
  const css = [
    ...surroundings(root, rule, declarations.map(({ value }) => value).join(' ')),
    preview.css,
  ].join('\n');
  const namesakes = blocksIn(root).filter((block) => sameSelector(nameOf(block), selector));
  const document = new Document({
    title: `${selector} in ${path}`,
    file: path,
    selector,
    line,
    occurrence: namesakes.indexOf(rule) + 1,
    occurrences: namesakes.length,
    controls,
    outputs,
    ...preview,
    css: `${css}\n`,
  });
  visit(document, { Map: (_key, node, parents) => void (node.flow = parents.length > 1) });
  return { selector, line, yaml: document.toString({ lineWidth: 0 }) };
}
