/* Ranks files with no model: BM25 over their contents, with more for a term in a path or a definition. */
import type { Term } from './terms';

export interface Found {
  /** Relative, with `/`. */
  path: string;
  score: number;
  reason: string;
}

/** What one file has of each term, in the terms' order. */
export interface Matches {
  path: string;
  length: number;
  counts: number[];
  /** The name that it defines with that term in it. */
  defined: (string | undefined)[];
}

const MOST_COUNTED = 50;
const [SATURATION, LENGTH_NORMALISATION] = [1.5, 0.6];
const WEIGHTS = { name: 2.2, folder: 1, definition: 0.6, glob: 4 };
/** A term as short as "ui" or "api" must be all of its word, but for an ending. */
const LONGEST_WHOLE = 3;
const PLURAL = /^s?(?![a-z])/;
const INFLECTION = /^(?:e?s|e|y|ies|.?ed|.?ing)?(?![a-z])/;
const DEFINES =
  /(?:\b(?:function|class|interface|type|enum|struct|trait|def|fn|func|module|object|export const)\s+|^#{1,6} .*)([\w$]*)$/;

const isLower = (character: string): boolean => character !== character.toUpperCase();
const isUpper = (character: string): boolean => character !== character.toLowerCase();

/** Where a term stands at the start of a word or of a part of an identifier. */
function* placesOf({ text: term, shown }: Term, text: string, lower: string): Generator<number> {
  const ending = shown.length === term.length ? PLURAL : INFLECTION;
  for (let at = lower.indexOf(term); at >= 0; at = lower.indexOf(term, at + term.length)) {
    const [before, first] = [text.charAt(at - 1), text.charAt(at)];
    const starts = isUpper(first)
      ? !isUpper(before) || isLower(text.charAt(at + 1))
      : !isLower(first) || !(isLower(before) || isUpper(before));
    const end = at + term.length;
    const ends = term.length > LONGEST_WHOLE || ending.test(text.slice(end, end + 5));
    if (starts && ends) yield at;
  }
}

/** Of the same length, so that an offset in one is an offset in the other. */
const lowerCased = (text: string): string => text.replaceAll('İ', 'I').toLowerCase();

export function matchFile(path: string, text: string, terms: Term[]): Matches {
  const lower = lowerCased(text);
  const defined: Matches['defined'] = [];
  const counts = terms.map((term, index) => {
    let count = 0;
    for (const at of placesOf(term, text, lower)) {
      if (defined[index] === undefined) {
        const before = text.slice(Math.max(0, at - 60), at);
        const lead = DEFINES.exec(before.slice(before.lastIndexOf('\n') + 1))?.[1];
        if (lead !== undefined)
          defined[index] = lead + (/^[\p{L}\p{N}_$]*/u.exec(text.slice(at, at + 60))?.[0] ?? '');
      }
      if (++count === MOST_COUNTED) break;
    }
    return count;
  });
  return { path, length: text.length, counts, defined };
}

/** The lines that hold a term, for a model to judge the file by. */
export function matchingLines(text: string, terms: Term[]): string[] {
  return text.split(/\r\n?|\n/).filter((line) => {
    const lower = lowerCased(line);
    return terms.some((term) => term.weight >= 1 && !placesOf(term, line, lower).next().done);
  });
}

const listed = (words: string[]): string => [...new Set(words)].slice(0, 3).join(', ');

/** Best first, and only those that match something. `isWanted` is a test of paths that a model gave. */
export function rankFiles(
  files: Matches[],
  terms: Term[],
  isWanted?: (path: string) => boolean,
): Found[] {
  const usual = files.reduce((sum, { length }) => sum + length, 0) / files.length || 1;
  const inPaths = files.map(({ path }) => {
    const [lower, nameStart] = [lowerCased(path), path.lastIndexOf('/') + 1];
    return terms.map((term) => {
      const last = [...placesOf(term, path, lower)].at(-1);
      return last === undefined
        ? 0
        : last + term.text.length > nameStart
          ? WEIGHTS.name
          : WEIGHTS.folder;
    });
  });
  const rarity = (count: number): number =>
    Math.log(1 + (files.length - count + 0.5) / (count + 0.5));
  const weights = terms.map(({ weight }, index) => ({
    content: weight * rarity(files.filter(({ counts }) => counts[index]).length),
    path: weight * rarity(inPaths.filter((found) => found[index]).length),
  }));

  const ranked = files.flatMap(({ path, length, counts, defined }, file): Found[] => {
    const damping =
      SATURATION * (1 - LENGTH_NORMALISATION + (LENGTH_NORMALISATION * length) / usual);
    const hits = terms.flatMap(({ shown }, index) => {
      const [count = 0, inPath = 0, name] = [counts[index], inPaths[file]?.[index], defined[index]];
      if (count + inPath === 0) return [];
      const { content = 0, path: inName = 0 } = weights[index] ?? {};
      const inText =
        (count * (SATURATION + 1)) / (count + damping) + (name ? WEIGHTS.definition : 0);
      return { shown, inPath, name, score: content * inText + (inName * inPath) / 2 };
    });
    const isGlobbed = isWanted?.(path) ?? false;
    if (hits.length === 0 && !isGlobbed) return [];
    hits.sort((a, b) => b.score - a.score);
    const reasons = [
      ['Its path has', hits.flatMap(({ inPath, shown }) => (inPath ? `"${shown}"` : []))],
      ['Defines', hits.flatMap(({ name }) => name ?? [])],
      ['Mentions', hits.flatMap(({ inPath, name, shown }) => (inPath || name ? [] : `"${shown}"`))],
    ] as const;
    const reason = reasons
      .flatMap(([lead, words]) => (words.length > 0 ? `${lead} ${listed(words)}.` : []))
      .join(' ');
    const score = hits.reduce((sum, hit) => sum + hit.score, isGlobbed ? WEIGHTS.glob : 0);
    return [{ path, score, reason: reason || 'Its path fits the task.' }];
  });
  return bestFirst(ranked);
}

export function bestFirst(files: Found[]): Found[] {
  return files.sort((a, b) => b.score - a.score || (a.path < b.path ? -1 : 1));
}
