import { checklistAnswer } from '../../core/checklist/fold';
import { storedChecklist } from '../../core/checklist/model';
import { plainChecklist } from '../../core/checklist/plain';
import { closedMarkdown } from '../../core/export/closed-markdown';
import { emailHtml, type EmailPart } from '../../core/export/email';
import { changesMarkdown, threadsMarkdown, withPlainWidgets } from '../../core/export/markdown';
import { isMarkdownPath } from '../../core/markdown/title';
import { titleOf } from '../../core/model';
import { fenced } from '../../core/packet';
import { withoutControls } from '../../core/text/words';
import { escaped } from '../../core/widgets/words';
import { isRigPath } from '../../core/pages/paths';
import { widgetsOf } from '../answers';
import { changesView } from '../changes/view';
import type { LiveDocument } from '../live-document';
import type { LiveReview } from '../live-review';
import { threadViews } from '../view';
import { linkedImagesIn, pastedImages } from './images';
import { ExportNames } from './names';

export function plainDocument(live: LiveReview, { file, current: { text } }: LiveDocument): string {
  if (!isMarkdownPath(file) && !isRigPath(file))
    return fenced(text.replace(/\n$/, ''), /\.(\w+)$/.exec(file)?.[1]);
  return withPlainWidgets(
    text,
    widgetsOf(live, file),
    (key) => live.review.answers.get(key)?.entries ?? new Map(),
  ).trimEnd();
}

/** The documents, and then all else as one text. */
function parts(
  live: LiveReview,
  imageOf: (name: string) => string,
): { file?: string; markdown: string }[] {
  const { documents, review } = live;
  const names = new ExportNames(
    review.root,
    documents.map(({ file }) => file),
  );
  const changes = live.listing && changesView(live);
  const checklist = review.checklist && storedChecklist(live.textOf(review.checklist.revision));
  const rest = [
    checklist
      ? plainChecklist(checklist, checklistAnswer(review).entries).trimEnd()
      : documents.length === 0 && `# ${escaped(titleOf(review))}`,
    changes && changesMarkdown(changes),
    threadsMarkdown(threadViews(live), (file) => names.of(file), imageOf),
  ];
  return [
    ...documents.map((document) => {
      const name =
        documents.length > 1 || !isMarkdownPath(document.file)
          ? `# ${escaped(names.of(document.file))}\n\n`
          : '';
      return {
        file: document.file,
        markdown: name + withoutControls(plainDocument(live, document)),
      };
    }),
    { markdown: withoutControls(rest.filter(Boolean).join('\n\n')) },
  ].filter(({ markdown }) => markdown);
}

export function asMarkdown(live: LiveReview): string {
  const texts = parts(live, (name) => live.store.blobs.pathOf(name)).map(
    ({ markdown }, index, all) => (index < all.length - 1 ? closedMarkdown(markdown) : markdown),
  );
  return `${texts.join('\n\n')}\n`;
}

export async function asEmail(live: LiveReview): Promise<string> {
  const ready: EmailPart[] = [];
  for (const { file, markdown } of parts(live, (name) => name)) {
    const images = new Map(
      Object.entries(
        await (file === undefined ? pastedImages(live) : linkedImagesIn(live, file, markdown)),
      ),
    );
    ready.push({ markdown, imageOf: (href) => images.get(href) });
  }
  return emailHtml(titleOf(live.review), ready);
}
