import type { AtRule, Declaration as Node, Root, Rule } from 'postcss';
import parseCss from 'postcss/lib/parse';
import { parse as parseScss } from 'postcss-scss';
import { SignoffError } from '../../core/errors';
import type { Span } from '../../core/text/span';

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

/** Offsets are those of `text`. */
export function parseStyles(text: string, path: string): Root {
  const css = MARKUP_FILE.test(path) ? stylesIn(text) : text;
  try {
    // Otherwise a source map that the file names would be read from the disk.
    return (/\.css$/i.test(path) ? parseCss : parseScss)(css, { map: { prev: false } }) as Root;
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

function ruleAround({ parent }: Rule | AtRule): Rule | undefined {
  return parent?.type === 'rule'
    ? parent
    : parent?.type === 'atrule'
      ? ruleAround(parent)
      : undefined;
}

/** With the selectors of the rules that it is nested in worked in. */
function fullSelector(rule: Rule): string {
  const outer = ruleAround(rule);
  const parents = outer ? fullSelector(outer).split(/,\s*(?![^()]*\))/) : [''];
  const joined = parents.flatMap((parent) =>
    rule.selectors.map((own) =>
      own.includes('&') ? own.replaceAll('&', parent) : `${parent} ${own}`,
    ),
  );
  return joined.map(collapsed).join(', ');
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
  return [...(rule ? [fullSelector(rule)] : []), ...conditions].join(' within ');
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
