import { resultsNow } from '../core/checklist/fold';
import { currentRound, deliveryOf, titleOf, type Message } from '../core/model';
import { isPagePath } from '../core/pages/paths';
import { SavedOffsets } from '../core/text/line-ends';
import { displayPath } from '../workspace/paths';
import { outgrownApproval } from './approved-documents';
import { fileView } from './changes/view';
import { resultsJson } from './checklist/results';
import type { LiveReview } from './live-review';
import { requestsView } from './requests/view';
import { threadViews } from './view';

/** A review for programs. Its fields are a part of the public contract. */
export function reviewJson(live: LiveReview): object {
  const { review, documents } = live;
  const offsets = new Map(
    live.sources.map(({ file, onDisk }) => [file, onDisk && new SavedOffsets(onDisk.savedText)]),
  );
  const messageJson = ({ author, text, images, at }: Message): object => ({
    author: author.role,
    source: author.name ?? null,
    text,
    images: images.map((name) => live.store.blobs.pathOf(name)),
    at: new Date(at).toISOString(),
  });
  return {
    id: review.id,
    title: titleOf(review),
    ...currentRound(review),
    subjects: [
      ...documents.map(({ file, path, onDisk, saved }) => ({
        kind: isPagePath(path) ? 'page' : 'document',
        path,
        guessedEncoding: onDisk?.guessedEncoding,
        changedSinceApproval: outgrownApproval(live, file, saved)?.round,
      })),
      ...changesJson(live),
      ...checklistJson(live),
      ...requestsJson(live),
    ],
    threads: threadViews(live).map(
      ({
        id,
        kind,
        file,
        place,
        quote,
        element,
        finding,
        code,
        messages,
        resolved,
        sentIn,
        progress,
        due,
      }) => {
        const saved = offsets.get(file ?? '');
        const [remark, ...replies] = messages.map(messageJson);
        const anchor = place &&
          saved &&
          !code?.side && {
            ...place,
            start: saved.toSaved(place.start),
            end: saved.toSaved(place.end),
            quote,
          };
        return {
          id,
          kind,
          ...remark,
          file: file === undefined ? null : displayPath(review.root, file),
          anchor: anchor || null,
          element: element && {
            selector: element.selector,
            text: element.text,
            html: element.html,
          },
          finding,
          outdatedQuote: anchor || code?.side ? undefined : quote,
          oldLines: code?.side &&
            place && { startLine: place.startLine, endLine: place.endLine, quote },
          resolved,
          sentIn: sentIn ?? null,
          progress: progress?.state ?? null,
          claimedFixed: progress?.isClaimed ?? false,
          due,
          replies,
        };
      },
    ),
    critiques: review.critiques,
    rounds: review.decisions.map((decision) => ({
      round: decision.round,
      verdict: decision.verdict,
      delivery: deliveryOf(decision) ?? null,
    })),
  };
}

function changesJson(live: LiveReview): object[] {
  const { listing, review } = live;
  if (!listing) return [];
  const files = [...listing.files.values()].map((change) => {
    const { status, lines, note, viewed, planned, forbidden } = fileView(live, change);
    const oldPath = change.oldFile && displayPath(review.root, change.oldFile);
    return {
      path: displayPath(review.root, change.file),
      status,
      oldPath,
      ...lines,
      note,
      viewed,
      planned,
      forbidden,
    };
  });
  const { problem, notices } = listing;
  const { scope, base, since } = listing.subject;
  const untouched = listing.plan?.untouched.map(({ path, action }) => ({ path, action }));
  return [{ kind: 'changes', scope, base, since, problem, notices, files, untouched }];
}

function checklistJson(live: LiveReview): object[] {
  const { review } = live;
  const [results, file] = [resultsNow(review), review.checklist?.source.file];
  const path = file && displayPath(review.root, file);
  return results ? [{ kind: 'checklist', path, ...resultsJson(live, results) }] : [];
}

function requestsJson(live: LiveReview): object[] {
  return (requestsView(live)?.items ?? []).map(({ id, content, end, isAwaited, isDelivered }) => ({
    kind: 'request',
    id,
    request: content,
    waiting: isAwaited && !end,
    answer: end?.answer ?? null,
    delivered: isDelivered ?? false,
  }));
}
