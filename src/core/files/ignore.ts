import { expandBraces, matchesFile } from '../library/glob';

/**
 * A test for paths with `/`. As in `.gitignore`, a pattern with no slash before its end matches at
 * any depth, and one that matches a folder matches all that is in it.
 */
export function ignoring(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns
    .flatMap((pattern) => expandBraces(pattern.trim().replaceAll('\\', '/')))
    .flatMap((glob) => {
      const segments = glob.split('/').filter((segment) => segment !== '' && segment !== '.');
      if (segments.length === 0) return [];
      return [[...(/\/./.test(glob) ? [] : ['**']), ...segments, '**']];
    });
  return (path) => globs.some((glob) => matchesFile(glob, path.split('/'), { enterAll: true }));
}
