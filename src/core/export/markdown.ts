import type { Answer } from '../answers';
import { lineCounts } from '../files/labels';
import type { ChangesView } from '../files/view';
import { authorLabel, impliedText, isOutdated, kindLabel } from '../labels';
import { fenced } from '../packet';
import { formatLines } from '../text/lines';
import type { ThreadView } from '../view';
import type { WidgetBlock } from '../widgets/block';
import { widgetNamed } from '../widgets/registry';
import { escaped, joined, markdownTable } from '../widgets/words';

/** A document with each widget as ordinary Markdown. One that cannot be read stays as its source. */
export function withPlainWidgets(
  text: string,
  blocks: readonly WidgetBlock[],
  answerOf: (key: string) => Answer,
): string {
  let end = 0;
  const parts = blocks.flatMap(({ name, key, spec, title, subtitle, ...span }) => {
    const content = spec === undefined ? undefined : widgetNamed(name)?.plain(spec, answerOf(key));
    if (content === undefined) return [];
    const plain = joined(
      '\n\n',
      title && `**${escaped(title)}**`,
      subtitle && escaped(subtitle),
      content,
    );
    // In a list or a quote, every line needs what stands before the first.
    const lead = text
      .slice(text.lastIndexOf('\n', span.start - 1) + 1, span.start)
      .replace(/[^>\s]/g, ' ');
    const before = text.slice(end, span.start);
    end = span.end;
    // A fence needs no empty line around it, but a paragraph does.
    const gapBefore =
      /(?:^|\n[ \t>]*\n)[^\n]*$/.test(text.slice(Math.max(0, span.start - 200), span.start)) ||
      /[^>\s]/.test(before.slice(before.lastIndexOf('\n') + 1))
        ? ''
        : '\n';
    const gapAfter = /^[ \t]*(?:\n[ \t>]*(?:\n|$)|$)/.test(text.slice(end, end + 200)) ? '' : '\n';
    return [before, `${gapBefore}${plain}${gapAfter}`.replaceAll('\n', `\n${lead}`)];
  });
  return parts.join('') + text.slice(end);
}

export function changesMarkdown({ label, files }: ChangesView): string {
  const rows = files.map((file) => [
    file.path,
    joined(', ', file.status, file.oldPath && `from ${file.oldPath}`, file.note),
    lineCounts(file),
  ]);
  return `## Changes\n\n${escaped(label)}\n\n${rows.length > 0 ? markdownTable(['File', 'Status', 'Lines'], rows) : 'No files have changed.'}`;
}

/** `imageOf` gives the address of a pasted image. */
export function threadsMarkdown(
  threads: readonly ThreadView[],
  pathOf: (file: string) => string,
  imageOf: (name: string) => string,
): string {
  const items = threads.map((thread) => {
    const { id, kind, file, place, quote, code, messages, resolved } = thread;
    const where =
      file === undefined
        ? 'the whole review'
        : `${pathOf(file)}${place ? `:${formatLines(place)}` : ''}`;
    const state = joined(
      ', ',
      id,
      code?.side && 'old code',
      isOutdated(thread) && 'outdated',
      resolved && 'resolved',
    );
    const said = messages.map(({ author, text, images }, index) => {
      const name = author.role === 'person' ? 'Reviewer' : authorLabel(author);
      const isNewText = index === 0 && text !== '' && (kind === 'replace' || kind === 'insert');
      const words = isNewText
        ? `\n\n${fenced(text)}`
        : ` ${(text || impliedText(kind)).trim().split(/\n+/).map(escaped).join('\\\n')}`;
      return joined(
        '\n\n',
        `**${escaped(name)}:**${words}`,
        ...images.map((image) => `![Pasted image](<${imageOf(image)}>)`),
      );
    });
    return joined(
      '\n\n',
      `### ${kindLabel(kind, code !== undefined, messages[0]?.author)} on ${escaped(where)} (${state})`,
      quote && fenced(quote),
      ...said,
    );
  });
  return items.length > 0 ? `## Comments\n\n${items.join('\n\n')}` : '';
}
