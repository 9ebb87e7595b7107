import { randomUUID } from 'node:crypto';
import { saveDraft } from '../../src/app/comments';
import { LiveReview } from '../../src/app/live-review';
import { throughSignIn } from '../../src/app/pull-requests/github-token';
import { pull } from '../../src/app/pull-requests/pull';
import { proposePush } from '../../src/app/pull-requests/push';
import { reviewJson } from '../../src/app/review-json';
import { useIsolation } from './changes';
import { featureBranch, TOKEN, useForge } from './forge';

/** A pull request on a stand-in, and the app signed in to that as an editor would be. */
export async function usePullRequest(files?) {
  const sandbox = useIsolation();
  const repository = featureBranch(sandbox, files);
  const forge = await useForge(repository);
  const apiRoot = `http://127.0.0.1:${forge.port}`;
  const signIn = { host: 'github.com', apiRoot, token: async () => TOKEN };
  const connect = throughSignIn([signIn], new Error('No sign-in for that host.'));
  const wish = { store: sandbox.store, cwd: sandbox.workspace, connect };
  return {
    sandbox,
    repository,
    forge,
    github: forge.github,
    wish,
    async pull(more = {}) {
      const pulled = await pull({ ...wish, ...more });
      const live = LiveReview.load(sandbox.store, pulled.review);
      return { ...pulled, live, shown: reviewJson(live).threads };
    },
    async push(message?) {
      const { preview, post } = await proposePush(wish, message);
      if (preview.items.length > 0) await post();
      return preview;
    },
  };
}

/** What the person types: a thread, a reply or an edit. */
export function write(live, target, text) {
  saveDraft(live, { id: randomUUID(), target, text, original: '?', images: [], updatedAt: 0 });
}
