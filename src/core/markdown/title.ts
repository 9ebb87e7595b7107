import { isPagePath, isRigPath } from '../pages/paths';
import { oneLine, truncated } from '../text/words';
import { findFrontMatter } from './front-matter';
import { withPlainMarkers } from './markers';

const MAX_TITLE_LENGTH = 120;
/** A title is near the top, so this many characters are enough to find it. */
export const TITLE_SEARCH_LENGTH = 8192;

export function isMarkdownPath(path: string): boolean {
  return /\.(md|markdown|mdown|mkdn?|mdx|mdc)$/i.test(path);
}

/** What a reviewed file is called: by its title if it has one, and otherwise by its name. */
export function documentTitle(path: string, text: string): string {
  const find = isMarkdownPath(path)
    ? findTitle
    : isPagePath(path)
      ? findPageTitle
      : isRigPath(path)
        ? findRigTitle
        : undefined;
  return find?.(text) ?? path.replace(/^.*[\\/]/s, '');
}

function tidied(title = ''): string | undefined {
  return truncated(oneLine(title).trim(), MAX_TITLE_LENGTH) || undefined;
}

const ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
  mdash: '—',
  ndash: '–',
  middot: '·',
};

export function findPageTitle(html: string): string | undefined {
  const title = /<title(?:\s[^<>]*)?>([^<]*)/i.exec(html.slice(0, TITLE_SEARCH_LENGTH))?.[1];
  return tidied(
    title?.replace(/&(#\d{1,5}|#x[\da-f]{1,4}|[a-z]+);/gi, (written, name: string) => {
      if (name.startsWith('#')) return String.fromCodePoint(Number(`0${name.slice(1)}`));
      return Object.hasOwn(ENTITIES, name) ? (ENTITIES[name] ?? '') : written;
    }),
  );
}

function findRigTitle(body: string): string | undefined {
  return tidied(
    /^(?:title| {0,4}"title"): *(["']?)(.*?)\1,?$/m.exec(body.slice(0, TITLE_SEARCH_LENGTH))?.[2],
  );
}

/** A document's title, found without parsing it: its first top heading, or else its front matter's. */
export function findTitle(source: string): string | undefined {
  const head = withPlainMarkers(source.slice(0, TITLE_SEARCH_LENGTH));
  const frontMatter = findFrontMatter(head);
  const body = head
    .slice(frontMatter?.end)
    .replace(/^ {0,3}(`{3,}|~{3,})[^]*?(?:^ {0,3}\1|$(?![^]))/gm, '');
  const title =
    /^ {0,3}#[ \t]+(.+)/m.exec(body)?.[1] ??
    /^(\S.*)\n=+[ \t]*$/m.exec(body)?.[1] ??
    /^(?:title|name):[ \t]*["']?(.+?)["']?[ \t]*$/im.exec(
      head.slice(0, frontMatter?.end ?? 0),
    )?.[1] ??
    /^ {0,3}#{2,6}[ \t]+(.+)/m.exec(body)?.[1];
  if (title === undefined) return undefined;
  const plain = title
    .slice(0, 4 * MAX_TITLE_LENGTH)
    .replace(/\s+#+\s*$/, '')
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/`|\*\*|~~/g, '');
  return tidied(plain);
}
