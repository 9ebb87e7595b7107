import type { Route } from '../../app/deliver';
import type { Store } from '../../store/store';

/** Feedback on a plan that agents drafted begins their next turn, and an approval locks it. */
export function draftingRoute(store: Store, window: string): Route {
  return {
    name: 'agent',
    async send(feedback, live) {
      const { approvalOf, findTask } = await import('../../app/drafting/status');
      const [task, last] = [findTask(store, live.review.id), live.review.decisions.at(-1)];
      if (!task || last?.focus !== 'documents') return undefined;
      const approval = approvalOf(live.review);
      // After the approval, feedback is for the agent that carries the plan out.
      if (approval && approval !== last) return undefined;
      const { lock, nextTurn } = await import('./verdicts');
      return approval ? lock(live) : nextTurn(task, { round: last.round, feedback }, window);
    },
  };
}
