import type { AtRule, ChildNode, Declaration as Node, Root, Rule } from 'postcss';
import parseCss from 'postcss/lib/parse';
import { parse as parseScss } from 'postcss-scss';
import { SignoffError } from '../../core/errors';
import { MAX_NESTING, tooDeep } from '../../core/limits';
import { occurrences, type Span } from '../../core/text/span';

const MARKUP_FILE = /\.(html?|vue|svelte|astro)$/i;

/** Only what is in `<style>`, each character where it was. */
function stylesIn(markup: string): string {
  return markup.replace(
    /<style\b[^<>]*>([^]*?)(?:<\/style|$)|[^<\n]+|</gi,
    (found, styles?: string) => {
      const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
      if (styles === undefined) return blank(found);
      const start = found.indexOf('>') + 1;
      return blank(found.slice(0, start)) + styles + blank(found.slice(start + styles.length));
    },
  );
}

function isTooDeep(node: Root | ChildNode, room = MAX_NESTING): boolean {
  const inner = 'nodes' in node ? node.nodes : undefined;
  return inner !== undefined && (room < 0 || inner.some((child) => isTooDeep(child, room - 1)));
}

/** The parser searches from each opening bracket to the next closing one, which many make quadratic. */
function opensTooMany(css: string): boolean {
  return css
    .split(')')
    .some((part) => occurrences(part, '(', MAX_NESTING + 1).length > MAX_NESTING);
}

/** Offsets are those of `text`. */
export function parseStyles(text: string, path: string): Root {
  const css = MARKUP_FILE.test(path) ? stylesIn(text) : text;
  if (opensTooMany(css)) throw tooDeep(path);
  try {
    // Otherwise a source map that the file names would be read from the disk.
    const root = (/\.css$/i.test(path) ? parseCss : parseScss)(css, {
      map: { prev: false },
    }) as Root;
    if (isTooDeep(root)) throw tooDeep(path);
    return root;
  } catch (error) {
    const { reason, line } = error as { reason?: string; line?: number };
    if (reason === undefined) throw error;
    throw new SignoffError(
      'bad-input',
      `${path}:${line} cannot be read as CSS: ${reason.toLowerCase()}. Mend that first.`,
    );
  }
}

export const collapsed = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const sameSelector = (a: string, b: string): boolean =>
  collapsed(a).replace(/ ?([,>+~]) ?/g, '$1') === collapsed(b).replace(/ ?([,>+~]) ?/g, '$1');

function ruleAround({ parent }: Rule | AtRule): Rule | undefined {
  return parent?.type === 'rule'
    ? parent
    : parent?.type === 'atrule'
      ? ruleAround(parent)
      : undefined;
}

/** Nested lists multiply. Past this many, the first ones name the rule well enough. */
const MOST_SELECTORS = 100;
const LONGEST_SELECTOR = 1000;

/** With the selectors of the rules that it is nested in worked in. */
function fullSelectors(rule: Rule): string[] {
  const outer = ruleAround(rule);
  if (!outer) return rule.selectors.map((own) => collapsed(own.replaceAll('&', '')));
  const brief = (selectors: string[]): string[] =>
    selectors.slice(0, MOST_SELECTORS).map((each) => each.slice(0, LONGEST_SELECTOR));
  const owns = brief(rule.selectors);
  return brief(fullSelectors(outer))
    .flatMap((parent) =>
      owns.map((own) =>
        own.includes('&') ? own.replaceAll('&', () => parent) : `${parent} ${own}`,
      ),
    )
    .slice(0, MOST_SELECTORS)
    .map(collapsed);
}

/** Whatever holds declarations: a rule, or an at-rule such as `@theme` or a nested `@media`. */
export type Block = Rule | AtRule;

export function blocksIn(root: Root): Block[] {
  const blocks: Block[] = [];
  root.walk((node) => {
    if (node.type === 'rule' || (node.type === 'atrule' && declarationsOf(node).length > 0))
      blocks.push(node);
  });
  return blocks;
}

/** What a block is called: `.card`, `.card within @media (width > 40em)` or `@theme`. */
export function nameOf(block: Block): string {
  const conditions: string[] = [];
  for (
    let at: Block | undefined = block;
    at;
    at = at.parent?.type === 'rule' || at.parent?.type === 'atrule' ? at.parent : undefined
  )
    if (at.type === 'atrule') conditions.push(collapsed(`@${at.name} ${at.params}`));
  const rule = block.type === 'rule' ? block : ruleAround(block);
  return [...(rule ? [fullSelectors(rule).join(', ')] : []), ...conditions].join(' within ');
}

export function declarationsOf({ nodes = [] }: Block): Node[] {
  return nodes.filter((node) => node.type === 'decl');
}

/** Of a declaration's value, without `!important`. */
export function valueSpan({ source, prop, raws, value }: Node, text: string): Span {
  const from =
    text.indexOf(prop, source?.start?.offset) + prop.length + (raws.between?.length ?? 1);
  const written = (raws.value as { scss?: string } | undefined)?.scss ?? raws.value?.raw ?? value;
  const start = from + written.length - written.trimStart().length;
  return { start, end: start + written.trim().length };
}
