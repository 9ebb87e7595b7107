import { createHash } from 'node:crypto';
import { saveDraft } from '../../src/app/comments';
import { importComments } from '../../src/app/import/import';
import { LiveReview } from '../../src/app/live-review';
import { openReview } from '../../src/app/open';
import { Share } from '../../src/app/share/share';
import { threadViews } from '../../src/app/view';
import { packed } from './sharing';
import { PLAN, useSandbox } from './use-sandbox';

export const PORTAL = 'https://portal.test';
export const sha256 = (text) => createHash('sha256').update(text).digest('hex');
export const plannotator = (payload) => `https://share.plannotator.ai/#${packed(payload)}`;

export function importInto(sandbox, text, more = {}) {
  const request = { text, name: 'It', cwd: sandbox.workspace, mayRunGit: false };
  return importComments(sandbox.store, { ...request, mayFetchFrom: async () => false, ...more });
}

/** Each thread as its kind, the text that it is on now, and who said what. */
export const told = ({ store, review }) =>
  threadViews(LiveReview.load(store, review.id)).map(({ kind, place, quote, messages }) => [
    kind,
    place && quote,
    ...messages.map(({ author, text }) => `${author.name ?? author.role}: ${text}`),
  ]);

export function reviewWith(remarks, text = PLAN) {
  const sandbox = useSandbox({ 'plan.md': text });
  const live = openReview(sandbox.store, ['plan.md'], sandbox.workspace);
  const [{ file, revision }] = live.review.documents;
  const anchorOn = (quote) => {
    const start = text.indexOf(quote);
    return { revision, start, end: start + quote.length };
  };
  for (const [index, [kind, quote, words]] of remarks.entries()) {
    const target = { type: 'thread', kind, ...(quote && { file, anchor: anchorOn(quote) }) };
    saveDraft(live, {
      id: `d${index}`,
      target,
      text: words,
      original: '',
      images: [],
      updatedAt: 0,
    });
  }
  const link = async () => {
    const request = { target: 'plan.md', cwd: sandbox.workspace, name: 'Sender' };
    return (await Share.of(sandbox.store, request)).link(PORTAL);
  };
  const added = (thread, quote, words) => ({
    type: 'thread-added',
    thread,
    kind: 'comment',
    file: 'plan.md',
    anchor: anchorOn(quote),
    text: words,
  });
  return { sandbox, live, link, added };
}
