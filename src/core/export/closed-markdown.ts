import { SignoffError } from '../errors';
import { parseMarkdown, type ParsedDocument } from '../markdown/parse';
import { fenced } from '../packet';

const PROBE = '# End';
/** How the blocks start that an empty line does not end, and what does end them. */
const CLOSERS: [opening: RegExp, closer: string][] = [
  [/^(`{3,}|~{3,})[^]*/, '$1'],
  [/^<!--[^]*/, '-->'],
  [/^<\?[^]*/, '?>'],
  [/^<(script|pre|style|textarea)\b[^]*/i, '</$1>'],
];

/** A document that more can be put after: a fence or a comment left open would swallow the rest. */
export function closedMarkdown(markdown: string): string {
  const open = openEndOf(markdown)?.trimStart();
  if (open === undefined) return markdown;
  const [opening, closer = ''] = CLOSERS.find(([start]) => start.test(open)) ?? [];
  const closed = opening && `${markdown}\n${open.replace(opening, closer)}`;
  return closed && openEndOf(closed) === undefined ? closed : fenced(markdown, 'markdown');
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
  const isClosed = parsed.headings.at(-1)?.start === text.length - PROBE.length;
  return isClosed ? undefined : markdown.slice(parsed.blocks.at(-1)?.start);
}
