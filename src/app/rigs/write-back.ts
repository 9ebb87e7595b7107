import type { Declaration as Node } from 'postcss';
import { SignoffError } from '../../core/errors';
import type { Declaration } from '../../core/rigs/changes';
import type { Span } from '../../core/text/span';
import { blocksIn, collapsed, declarationsOf, nameOf, parseStyles, valueSpan } from './style-sheet';

/** For comparing: `.50S` is `0.5s`, and a bare `0` is `0px`. */
function canonical(value: string): string {
  return collapsed(value)
    .toLowerCase()
    .replace(/ ?([,/()]) ?/g, '$1')
    .replace(/(?<![\w#.-])(-?\d*\.?\d+)([a-z%]*)/g, (_written, digits: string, unit: string) =>
      Number(digits) === 0 ? '0' : `${Number(digits)}${unit}`,
    );
}

const sameSelector = (a: string, b: string): boolean =>
  collapsed(a).replace(/ ?([,>+~]) ?/g, '$1') === collapsed(b).replace(/ ?([,>+~]) ?/g, '$1');

/**
 * The edits that put declarations into a style sheet: all of them or, if one no longer has the
 * value that the rig knows, none. `line` chooses among rules with the same selector.
 */
export function editsFor(
  text: string,
  path: string,
  declarations: Declaration[],
  line?: number,
): (Span & { text: string })[] {
  const blocks = blocksIn(parseStyles(text, path));
  return declarations.flatMap(({ selector, property, value, was, written }) => {
    const refuse = (problem: string): never => {
      throw new SignoffError(
        'conflict',
        `Nothing was written. ${problem} The values still go to the agent with your verdict.`,
      );
    };
    if (/[;{}\n]|\/\*|<\//.test(value) || !value.trim())
      refuse(`"${value}" is not one value for ${property}.`);
    const declaring = (isMeant: (name: string) => boolean): Node[] =>
      blocks
        .filter((block) => declarationsOf(block).some(({ prop }) => prop === property))
        .filter((block) => isMeant(nameOf(block)))
        .flatMap(declarationsOf)
        .filter(({ prop }) => prop === property);
    // An agent's rig names a selector alone, also for a rule in `@layer` or `@media`.
    const exact = declaring((name) => sameSelector(name, selector));
    const all =
      exact.length > 0
        ? exact
        : declaring((name) => sameSelector(name.split(' within ')[0] ?? '', selector));
    const known = [was, written ?? was, value].map(canonical);
    const distance = ({ parent }: Node): number =>
      Math.abs((parent?.source?.start?.line ?? 0) - (line ?? 0));
    const nearest = all.reduce((least, node) => Math.min(least, distance(node)), Infinity);
    const candidates = line === undefined ? all : all.filter((node) => distance(node) === nearest);
    const fitting = candidates.filter((node) => known.includes(canonical(node.value)));
    // Of two in one rule, the last counts.
    const found = fitting.at(-1);
    if (!found)
      return refuse(
        candidates[0]
          ? `${property} on ${selector} in ${path} is ${collapsed(candidates[0].value)} now, and not ${written ?? was}.`
          : `${path} has no ${property} on ${selector}.`,
      );
    if (fitting.some(({ parent }) => parent !== found.parent))
      refuse(`${path} has several rules for ${selector} with this ${property}.`);
    return canonical(found.value) === canonical(value)
      ? []
      : [{ ...valueSpan(found, text), text: value }];
  });
}

/** Whether a style sheet has a declaration's value. */
export function holds(text: string, declaration: Declaration, line?: number): boolean {
  try {
    return editsFor(text, declaration.file, [declaration], line).length === 0;
  } catch (error) {
    if (error instanceof SignoffError) return false;
    throw error;
  }
}
