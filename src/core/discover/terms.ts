/** Something to look for in paths and contents. It is only ever plain text, so no search can be slow. */
export interface Term {
  /** In lower case. It matches at the start of a word, or of a part of an identifier. */
  text: string;
  /** As the task has it. */
  shown: string;
  weight: number;
}

const MOST_TERMS = 40;
const MOST_TERM_LENGTH = 80;

const FILLER = new Set(
  `a about after all also an and any are as at be been before both but by can could do does each every for from
  has have how i if in instead into is it its let lets more must my need no not of on once one only or our out own please
  should so some than that the their them then there these they this those to too two up us use want was we were what
  when where whether which while who why will with without would you your`.split(/\s+/),
);
/** These say what to do, and seldom where. */
const WEAK = new Set(
  'add allow bug change code create feature file fix give handle implement improve keep make new refactor remove show support take update'.split(
    ' ',
  ),
);

/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}ー]+/gu;

/** What the forms of an English word have in common: "caching" and "caches" both give "cach". */
function stemOf(word: string): string {
  // Other alphabets have no rules here, and their endings are mostly a letter or two.
  if (/^[\p{sc=Cyrillic}\p{sc=Greek}]{5,}$/u.test(word))
    return word.slice(0, word.length > 6 ? -2 : -1);
  const stem = word
    .replace(
      /(?<=\w{3})(ies|ied|y)$|(?<=\w{4})(ations?|ions?|ers?)$|(?<=\w{3})(ings?|ed|es|e)$|(?<=\w\w[^su])s$/,
      '',
    )
    .replace(/(?<=\w\w([gmnpt]))\1$/, '');
  return stem.length >= 3 ? stem : word;
}

function partsOf(identifier: string): string[] {
  return identifier
    .split(/[^\p{L}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean);
}

/** `literals` are further texts to look for as they are. */
export function termsOf(task: string, literals: string[] = []): Term[] {
  const terms = new Map<string, Term>();
  const add = (text: string, shown: string, weight: number): void => {
    if (text.length >= 2 && text.length <= MOST_TERM_LENGTH && !terms.has(text))
      terms.set(text, { text, shown, weight });
  };
  const words = task.normalize('NFC');
  for (const [run] of words.matchAll(UNSPACED))
    for (let at = 0; at < run.length - 1; at++)
      add(run.slice(at, at + 2), run.slice(at, at + 2), 0.6);
  for (const [token] of words
    .replace(UNSPACED, ' ')
    .replace(/['’]s\b/g, '')
    .matchAll(/[\p{L}\p{N}][\p{L}\p{N}\p{M}_./-]*/gu)) {
    const whole = token.replace(/[_./-]{1,9}$/, '');
    const parts = partsOf(whole);
    if (parts.length > 1) add(whole.toLowerCase(), whole, 2);
    for (const part of parts) {
      const lower = part.toLowerCase();
      const stem = stemOf(lower);
      if (!FILLER.has(lower)) add(stem, part, WEAK.has(lower) ? 0.25 : 1);
    }
  }
  // A long task keeps its most telling words, and leaves room for the literals.
  const own = [...terms.values()].sort((a, b) => b.weight - a.weight).slice(0, MOST_TERMS);
  const known = terms.size;
  for (const literal of literals.slice(0, MOST_TERMS))
    add(literal.trim().toLowerCase(), literal.trim(), 1.5);
  return [...own, ...[...terms.values()].slice(known)];
}
