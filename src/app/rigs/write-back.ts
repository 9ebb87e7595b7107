import { SignoffError } from '../../core/errors';
import type { Declaration } from '../../core/rigs/changes';
import type { Rig } from '../../core/rigs/model';
import {
  blocksIn,
  declarationsOf,
  nameOf,
  parseStyles,
  sameSelector,
  valueSpan,
  type Block,
} from './style-sheet';
import { isWronglyNegative } from './tunable';
import { canonicalValue, plainValue, valueEdits, type SpanEdit } from './value-edits';

/** What a rig says of the rule that it tunes. */
export type TunedRule = Pick<Rig, 'file' | 'selector' | 'line' | 'occurrence' | 'occurrences'>;

function refuse(problem: string): never {
  throw new SignoffError(
    'conflict',
    `Nothing was written. ${problem} The values still go to the agent with your verdict.`,
  );
}

/** The rules that a declaration may be in. Of several with one selector it never guesses. */
function rulesFor(
  blocks: Block[],
  { file, selector, property }: Declaration,
  rig: TunedRule = {},
): Block[] {
  const isRigs = rig.file === file && sameSelector(rig.selector ?? selector, selector);
  const { line, occurrence, occurrences }: TunedRule = isRigs ? rig : {};
  const named = blocks.filter((block) => sameSelector(nameOf(block), selector));
  if (occurrence !== undefined && named.length > 0) {
    if (named.length === occurrences) return named.slice(occurrence - 1, occurrence);
    refuse(
      `A rule for ${selector} in ${file} has been added or removed. Tune the right one again.`,
    );
  }
  const declares = (block: Block): boolean =>
    declarationsOf(block).some(({ prop }) => prop === property);
  // An agent's rig names a selector alone, also for a rule in `@layer` or `@media`.
  const all = named.some(declares)
    ? named.filter(declares)
    : blocks.filter(
        (block) =>
          occurrence === undefined &&
          declares(block) &&
          sameSelector(nameOf(block).split(' within ')[0] ?? '', selector),
      );
  if (line === undefined || all.length < 2) return all;
  const there = all.filter(
    ({ source }) => (source?.start?.line ?? 0) <= line && line <= (source?.end?.line ?? 0),
  );
  return there.length > 0
    ? there
    : refuse(`${file} has several rules for ${selector}, and none at line ${line}.`);
}

/**
 * The edits that put declarations into a style sheet, for each one that it lacks: all of them or, if
 * one no longer has the value that the rig knows, none.
 */
export function editsFor(
  text: string,
  path: string,
  declarations: Declaration[],
  rig?: TunedRule,
): SpanEdit[][] {
  const blocks = blocksIn(parseStyles(text, path));
  return declarations.flatMap((declaration) => {
    const { selector, property, value, was, written } = declaration;
    if (/[;{}\n]|\/\*|<\/|\s\/\//.test(value) || !value.trim())
      refuse(`"${value}" is not one value for ${property}.`);
    if (isWronglyNegative(property, value) && !isWronglyNegative(property, was))
      refuse(`${property} cannot be negative, as in "${value}".`);
    const candidates = rulesFor(blocks, declaration, rig)
      .flatMap(declarationsOf)
      .filter(({ prop }) => prop === property);
    const known = [was, written ?? was, value].map(canonicalValue);
    const fitting = candidates.filter((node) => known.includes(canonicalValue(node.value)));
    // Of two in one rule, the last counts.
    const found = fitting.at(-1);
    if (!found)
      return refuse(
        candidates[0]
          ? `${property} on ${selector} in ${path} is ${plainValue(candidates[0].value)} now, and not ${written ?? was}.`
          : `${path} has no ${property} on ${selector}.`,
      );
    if (fitting.some(({ parent }) => parent !== found.parent))
      refuse(`${path} has several rules for ${selector} with this ${property}.`);
    const edits = valueEdits(text, valueSpan(found, text), value);
    return edits.length > 0 ? [edits] : [];
  });
}

/** Whether a style sheet has a declaration's value. */
export function holds(text: string, declaration: Declaration, rig?: TunedRule): boolean {
  try {
    return editsFor(text, declaration.file, [declaration], rig).length === 0;
  } catch (error) {
    if (error instanceof SignoffError) return false;
    throw error;
  }
}
