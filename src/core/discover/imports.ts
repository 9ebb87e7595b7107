/* Which files a file imports, as far as that can be told from text in the usual languages. */

/** Imports come first, and a line's start is enough to know one by. */
const HEAD_LENGTH = 8000;
const MOST_LINE = 300;

const QUOTED =
  /(?:\bfrom|\bimport|\brequire(?:_relative|_once)?|#include|@use|@import)[ (]{0,2}['"]([^'"]{1,200})['"]/;
const DOTTED =
  /^\s{0,12}(?:from ([\w.]+) import (\w*)|(?:pub )?(?:import|use|using|mod) (?:static )?([\w.:\\]+)(?![\w.:\\]* from\b))/;
const INDEX_NAME = /\/(?:index|__init__|mod)$/;

/** As paths with `/`. Those that start with a dot are relative to the file. */
export function specifiersIn(text: string): string[] {
  return text
    .slice(0, HEAD_LENGTH)
    .split(/\r\n?|\n/)
    .flatMap((whole) => {
      const line = whole.slice(0, MOST_LINE);
      const quoted = QUOTED.exec(line)?.[1];
      if (quoted !== undefined) return quoted;
      const [, from, member, named] = DOTTED.exec(line) ?? [];
      if (from === undefined && named === undefined) return [];
      const module = from ?? named ?? '';
      const dots = /^\.*/.exec(module)?.[0].length ?? 0;
      const start = dots > 1 ? '../'.repeat(dots - 1) : './'.repeat(dots);
      const path =
        start +
        module
          .slice(dots)
          .replace(/^crate::/, '')
          .replace(/::|[.\\]/g, '/');
      return member ? [path, `${path}/${member}`] : path;
    });
}

const withoutExtension = (path: string): string => path.replace(/(?<=[^/.])\.\w{1,6}$/, '');
const nameOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

function joined(file: string, relative: string): string {
  const names = file.split('/').slice(0, -1);
  for (const name of relative.split('/')) {
    if (name === '..') names.pop();
    else if (name !== '.' && name !== '') names.push(name);
  }
  return names.join('/');
}

/** Finds the file that a specifier means. Aliases and packages are told by the end of a path, if only one has it. */
export function importResolver(
  paths: string[],
): (file: string, specifier: string) => string | undefined {
  const byModule = new Map<string, string>();
  /** `null` where several files have that ending. */
  const byEnding = new Map<string, string | null>();
  for (const path of paths) {
    const module = withoutExtension(path).replace(INDEX_NAME, '');
    byModule.set(path, path);
    // Of `card.ts` and `card.css`, an import with no extension means the code.
    if (!byModule.has(module) || !/\.(s?css|md|json|html|snap)$/.test(path))
      byModule.set(module, path);
    const names = module.split('/');
    for (let count = 2; count <= Math.min(4, names.length); count++) {
      const ending = names.slice(-count).join('/');
      byEnding.set(ending, byEnding.has(ending) ? null : path);
    }
  }
  const at = (path: string): string | undefined =>
    byModule.get(path) ?? byModule.get(withoutExtension(path).replace(INDEX_NAME, ''));
  return (file, specifier) => {
    const beside = at(joined(file, specifier));
    if (specifier.startsWith('.')) return beside;
    const names = withoutExtension(specifier)
      .replace(/^[@~#]\//, '')
      .split('/');
    // The last name may be that of something in the module.
    const [whole, outer] = [names, names.slice(0, -1)].map(
      (some) => byModule.get(some.join('/')) ?? byEnding.get(some.slice(-4).join('/')) ?? undefined,
    );
    return whole ?? beside ?? outer;
  };
}

/** What a file, its tests and its styles have in common: `card.ts`, `card.test.ts` and `test_card.py` give "card". */
export function familyOf(path: string): string | undefined {
  const name = nameOf(path)
    .replace(/\..*/, '')
    .replace(/^test_|[_-](?:test|spec)$|(?<=[a-z])Tests?$/, '');
  return /^(|index|main|mod|__init__|types|utils?|readme|package)$/i.test(name)
    ? undefined
    : name.toLowerCase();
}
