import type { CallInput } from './protocol';
import type { ReviewView } from './view';

/** What a verdict on a view is a verdict on. */
export function shownIn(view: ReviewView): Pick<CallInput<'decide'>, 'round' | 'seen'> {
  const { nextRound: round, documents, checklist, changes, focus, requestedAt } = view;
  const revisions = [...documents, checklist].flatMap((subject) => subject?.revision ?? []);
  for (const { version } of changes?.files ?? []) revisions.push(version);
  const fileCount = changes?.state === 'listed' ? changes.files.length : -1;
  return { round, seen: { revisions, focus, fileCount, requestedAt } };
}
