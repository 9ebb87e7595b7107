import { oneLine, truncated } from '../text/words';
import { findFrontMatter } from './front-matter';

const MAX_TITLE_LENGTH = 120;
/** A title is near the top, so this many characters are enough to find it. */
export const TITLE_SEARCH_LENGTH = 8192;

export function isMarkdownPath(path: string): boolean {
  return /\.(md|markdown|mdown|mkdn?|mdx|mdc)$/i.test(path);
}

/** What a reviewed file is called: by its title if it has one, and otherwise by its name. */
export function documentTitle(path: string, text: string): string {
  return (isMarkdownPath(path) ? findTitle(text) : undefined) ?? path.replace(/^.*[\\/]/s, '');
}

/** A document's title, found without parsing it: its first top heading, or else its front matter's. */
export function findTitle(source: string): string | undefined {
  const head = source.slice(0, TITLE_SEARCH_LENGTH);
  const frontMatter = findFrontMatter(head);
  const body = head
    .slice(frontMatter?.end)
    .replace(/^ {0,3}(`{3,}|~{3,})[^]*?(?:^ {0,3}\1|$(?![^]))/gm, '');
  const title =
    /^ {0,3}#[ \t]+(.+)/m.exec(body)?.[1] ??
    /^(\S.*)\n=+[ \t]*$/m.exec(body)?.[1] ??
    /^(?:title|name):[ \t]*["']?(.+?)["']?[ \t]*$/m.exec(
      head.slice(0, frontMatter?.end ?? 0),
    )?.[1] ??
    /^ {0,3}#{2,6}[ \t]+(.+)/m.exec(body)?.[1];
  if (title === undefined) return undefined;
  const plain = title
    .slice(0, 4 * MAX_TITLE_LENGTH)
    .replace(/\s+#+\s*$/, '')
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/`|\*\*|~~/g, '');
  return truncated(oneLine(plain).trim(), MAX_TITLE_LENGTH) || undefined;
}
