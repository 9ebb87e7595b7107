import { changedSince, outgrownApproval } from '../../app/approved-documents';
import { loadReview } from '../../app/calls/subjects';
import { fileView } from '../../app/changes/view';
import type { LiveReview } from '../../app/live-review';
import { reviewJson } from '../../app/review-json';
import { threadViews } from '../../app/view';
import { resultsNow } from '../../core/checklist/fold';
import { resultOf, storedChecklist } from '../../core/checklist/model';
import { departure, lineCounts, STATUS_LETTERS } from '../../core/files/labels';
import {
  authorLabel,
  impliedText,
  isOutdated,
  progressLabel,
  statusLabel,
} from '../../core/labels';
import { currentRound, titleOf } from '../../core/model';
import { verdictWords } from '../../core/packet';
import { formatLines } from '../../core/text/lines';
import { nameInLine } from '../../core/text/quoting';
import { oneLine } from '../../core/text/words';
import { tallyOf } from '../../core/thread-states/tally';
import { displayPath } from '../../workspace/paths';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';
import { warnOfNotices } from '../notices';

export const show: Command = {
  name: 'show',
  usage: '<id>',
  arity: [1, 1],
  summary: 'Show a review with its changed files, its checklist and its threads.',
  options: { json: JSON_OPTION },

  async run({ store, args: [id = ''], flag }): Promise<ExitCode> {
    const live = await loadReview(store, id);
    warnOfNotices(live);
    if (flag('json')) printJson(reviewJson(live));
    else printText(asText(live));
    return EXIT.done;
  },
};

function checklistText(live: LiveReview): string[] {
  const results = resultsNow(live.review);
  const checklist = results && storedChecklist(live.textOf(results.revision));
  if (!checklist) return [];
  const rows = checklist.items.map(({ id, check }) => {
    const entry = results.entries.get(id);
    return `${(resultOf(entry) ?? 'open').padEnd(8)}${check}${entry?.note ? ` (${entry.note})` : ''}`;
  });
  return [[`Checklist: ${checklist.title}`, ...rows].map(oneLine).join('\n')];
}

function changesText(live: LiveReview): string[] {
  const { listing, review } = live;
  if (!listing) return [];
  if (listing.problem) return [`${listing.label}: cannot be listed`];
  const rows = [...listing.files.values()].map((change) => {
    const view = fileView(live, change);
    const { status, oldPath, note } = view;
    const facts = [oldPath && `from ${oldPath}`, lineCounts(change), note, departure(view)].filter(
      Boolean,
    );
    return `${STATUS_LETTERS[status]} ${displayPath(review.root, change.file)}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`;
  });
  const untouched =
    listing.plan?.untouched.map(({ path }) => `  ${path} (planned, but untouched)`) ?? [];
  return [
    [`${listing.label}:${rows.length > 0 ? '' : ' no changes'}`, ...rows, ...untouched]
      .map(oneLine)
      .join('\n'),
  ];
}

function asText(live: LiveReview): string {
  const { review, documents } = live;
  const { round, verdict } = currentRound(review);
  const indented = (text: string, prefix: string): string => text.replace(/^/gm, prefix);
  const views = threadViews(live);
  const tally = verdict === null ? tallyOf(views).map(({ label }) => label) : [];
  const threads = views.map((thread) => {
    const { id, kind, file, place, quote, messages } = thread;
    const path = file === undefined ? 'whole review' : nameInLine(displayPath(review.root, file));
    const status = [
      statusLabel(thread),
      thread.progress && progressLabel(thread.progress),
      isOutdated(thread) && 'outdated',
      thread.code?.side && 'on the old code',
    ]
      .filter(Boolean)
      .join(', ')
      .toLowerCase();
    return [
      `${id} ${thread.finding?.label ?? kind} ${path}${place ? `:${formatLines(place)}` : ''} (${status})`,
      ...(quote ? [indented(quote, '  > ')] : []),
      ...messages.map(({ author, text }) => {
        const name = author.role === 'person' ? 'Reviewer' : authorLabel(author);
        return indented(`${name}: ${text || impliedText(kind)}`, '  ');
      }),
    ].join('\n');
  });
  const paths = documents.map(({ path }) => nameInLine(path)).join(', ');
  const changed = documents.flatMap(({ file, path, saved }) => {
    const approval = outgrownApproval(live, file, saved);
    return approval ? `${nameInLine(path)} has ${changedSince(approval)}.` : [];
  });
  const heading = `${oneLine(titleOf(review))}${paths && ` (${paths})`}\nReview ${review.id}, round ${round}: ${verdictWords(verdict)}`;
  return [
    heading + (tally.length > 0 ? `\nLast round: ${tally.join(' · ')}` : ''),
    ...changed,
    ...changesText(live),
    ...checklistText(live),
    ...(threads.length > 0 ? threads : ['No threads yet.']),
  ].join('\n\n');
}
