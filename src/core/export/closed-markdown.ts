import { SignoffError } from '../errors';
import { parseMarkdown, type ParsedDocument } from '../markdown/parse';
import { fenced } from '../packet';

const PROBE = '# End';
const MOST_CLOSERS = 3;
/** How the blocks start that an empty line does not end, and what does end them. */
const CLOSERS: [opening: RegExp, closer: string][] = [
  [/^(`{3,}|~{3,})[^]*/, '$1'],
  [/^<!--[^]*/, '-->'],
  [/^<\?[^]*/, '?>'],
  [/^<([a-z][a-z\d]*)[^]*/i, '</$1>'],
];

/** A document that more can be put after: a fence or a comment left open would swallow the rest. */
export function closedMarkdown(markdown: string): string {
  for (let closed = markdown, count = 0; count <= MOST_CLOSERS; count++) {
    const open = openEndOf(closed)?.trimStart();
    if (open === undefined) return closed;
    const [opening, closer = ''] = CLOSERS.find(([start]) => start.test(open)) ?? [];
    if (!opening) break;
    closed += `\n${open.replace(opening, closer)}`;
  }
  return fenced(markdown, 'markdown');
}

/** The source of the last block, if that would go on past the document's end. */
function openEndOf(markdown: string): string | undefined {
  const text = `${markdown}\n\n${PROBE}`;
  let parsed: ParsedDocument;
  try {
    parsed = parseMarkdown(text);
  } catch (error) {
    if (error instanceof SignoffError) return markdown;
    throw error;
  }
  const start = parsed.blocks.at(-1)?.start;
  return start === text.length - PROBE.length ? undefined : markdown.slice(start);
}
