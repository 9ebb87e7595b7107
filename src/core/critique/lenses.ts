import type { Critique } from '../model';
import { oneLine, truncated } from '../text/words';

/** `about` is the reader or the focus. */
export type Lens =
  { lens: 'writing' | 'code' | 'editor' } | { lens: 'reader' | 'focus'; about: string };

const PROSE_FILE =
  /(\.(md|markdown|mdown|mkdn?|mdx|mdc|txt|text|rst|adoc|asciidoc|org|tex)|(^|[\\/])(readme|changelog|notes))$/i;

export function lensFor(paths: readonly string[]): Lens {
  return { lens: paths.every((path) => PROSE_FILE.test(path)) ? 'writing' : 'code' };
}

export function labelOf(lens: Lens): Critique['lensLabel'] {
  if (lens.lens === 'reader') return `As ${truncated(oneLine(lens.about), 80)}`;
  if (lens.lens === 'focus') return `Focus on ${truncated(oneLine(lens.about), 80)}`;
  return { writing: 'Writing', code: 'Code', editor: 'Editor' }[lens.lens];
}

/** What to look for, and the types that findings may have. */
export function briefOf(lens: Lens): string {
  switch (lens.lens) {
    case 'writing':
      return 'Judge what it says: claims without support, gaps, contradictions, risks that it passes over, and steps that could be read in two ways. Types: gap, unclear, unsupported, contradiction, risk.';
    case 'code':
      return 'Judge it as a careful colleague would: wrong behaviour, cases that are not handled, security, needless cost, and design that will hurt later. Leave alone what a formatter or linter settles. Types: bug, security, performance, design, test.';
    case 'editor':
      return 'Judge how it is written, as an editor would: order, repetition, padding, jargon, tone and grammar. Keep the meaning and the voice, and give the better wording as the suggestion. Types: structure, wording, cut, grammar, tone.';
    case 'reader':
      return `Read it as this person would, knowing only what they know: ${oneLine(lens.about)}. Say where they would be lost, would doubt it or would object, and what they would miss. Types: confusion, objection, gap.`;
    case 'focus':
      return `Judge one thing alone, and pass over all else: ${oneLine(lens.about)}. Give each finding a type of one word.`;
  }
}
