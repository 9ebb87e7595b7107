import { replyToThread } from '../../src/app/comments';
import { recordDelivery } from '../../src/app/deliver';
import { openReview, requestReview } from '../../src/app/open';
import { previewPacket } from '../../src/app/packets';
import { storedPackets } from '../../src/app/stored-packets';
import { threadViews } from '../../src/app/view';
import { Reviewer } from './review';
import { useSandbox } from './use-sandbox';

export const AGENT = { name: 'Agent', pids: [] };

/** A plan under review, with what the person and its agent do from round to round. */
export function useRounds(text) {
  const sandbox = useSandbox({ 'plan.md': text });
  const { store, workspace } = sandbox;
  const reviewer = new Reviewer(store, openReview(store, ['plan.md'], workspace).review.id);
  const { live } = reviewer;
  requestReview(live, { requester: AGENT });
  const preview = (verdict = 'changes-requested') => previewPacket(live, verdict);
  return {
    sandbox,
    reviewer,
    live,
    preview,
    inPacket: (verdict?) => preview(verdict).match(/(?<=^\*\*)t\d+/gm) ?? [],
    states: () => threadViews(live).map(({ progress }) => progress?.state),
    /** Gives a verdict whose delivery ends in `outcome`, and returns its packet. */
    send(verdict = 'changes-requested', outcome = 'delivered') {
      reviewer.decide(verdict);
      const last = live.review.decisions.slice(-1);
      const route = outcome === 'copied' ? 'clipboard' : 'caller';
      recordDelivery(live, last, { route, outcome, detail: 'Agent' });
      return storedPackets(store, last);
    },
    /** The person saves the plan in an editor. */
    edit(next) {
      const before = sandbox.read('plan.md');
      sandbox.write('plan.md', next);
      live.recordEdit(live.documents[0].file, before);
    },
    reply(thread, words, resolve = false) {
      replyToThread(store, { thread, author: { role: 'agent' }, text: words, resolve });
      live.refresh();
    },
    /** The agent rewrites the plan, or leaves it, and asks again. */
    revise(next = sandbox.read('plan.md')) {
      sandbox.write('plan.md', next);
      live.recordRevisions();
      requestReview(live, { requester: AGENT });
    },
  };
}
