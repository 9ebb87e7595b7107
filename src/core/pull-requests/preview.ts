import { oneLine } from '../text/words';
import { joined } from '../widgets/words';
import { resultsMarkdown, type Results } from './results';

/** A pull request as its server describes it. */
export interface PullRequest {
  number: number;
  url: string;
  /** "Pull request #12", or "Merge request !12". */
  name: string;
  title: string;
  author?: string;
  branch: string;
  /** Its latest commit. */
  head: string;
  isOpen: boolean;
}

export interface PreviewItem {
  thread?: string;
  kind: 'line' | 'file' | 'body' | 'reply' | 'edit';
  /** A path, with its lines if it has any. */
  where?: string;
  /** Why it is not on its lines. */
  reason?: string;
  /** The lines that it will stand under. */
  quote?: string;
  /** The start of the remark that a reply is to, with its author. */
  answers?: string;
  /** Markdown, just as it is posted: a comment, then its replies. */
  texts: string[];
}

/** All that would be posted, and where. */
export interface Preview {
  pullRequest: PullRequest;
  review: { id: string; title: string };
  /** The account that posts, if it is known. */
  account?: string;
  items: PreviewItem[];
  /** The threads that stay here. */
  held: { thread: string; reason: string }[];
  notices: string[];
  checklist?: {
    results: Results;
    action: 'post' | 'update' | 'none';
    /** Why no approval can go along. */
    noApproval?: string;
  };
}

export const ITEM_LABELS: Record<PreviewItem['kind'], string> = {
  line: 'Comment',
  file: 'Comment on the file',
  body: "In the review's body",
  reply: 'Reply',
  edit: 'Edit',
};

export const RESULTS_ACTIONS = {
  post: 'These results become a comment.',
  update: 'These results replace the ones that were posted before.',
  none: 'These results are there already.',
};

export function hasNews({ items, checklist }: Preview): boolean {
  return checklist ? checklist.action !== 'none' : items.length > 0;
}

/** For a terminal. What is posted is indented, so that none of it can pass for Signoff's own words. */
export function previewText(preview: Preview): string {
  const { pullRequest, review, account, items, held, notices, checklist } = preview;
  const indented = (text: string): string => text.replace(/^(?=.)/gm, '    ');
  const itemText = ({ thread, kind, where, reason, answers, texts }: PreviewItem): string => {
    const heading = joined(' · ', thread, ITEM_LABELS[kind], where, reason, answers);
    return `${oneLine(heading)}\n${texts.map(indented).join('\n  Reply:\n')}`;
  };
  return joined(
    '\n\n',
    [
      `${pullRequest.name}: ${pullRequest.title}`,
      pullRequest.url,
      `From review ${review.id}, ${review.title}${account ? `, as ${account}` : ''}`,
    ]
      .map(oneLine)
      .join('\n'),
    ...items.map(itemText),
    checklist &&
      `${RESULTS_ACTIONS[checklist.action]}\n${indented(resultsMarkdown(checklist.results))}`,
    held.map(({ thread, reason }) => oneLine(`${thread} stays here: ${reason}`)).join('\n'),
    notices.map(oneLine).join('\n'),
  );
}
