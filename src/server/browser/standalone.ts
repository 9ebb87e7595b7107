import { agentRoute } from '../../app/deliver';
import { ChangeFollower } from '../../app/following/change-follower';
import { FollowedReview } from '../../app/following/followed-review';
import { FollowedReviews } from '../../app/following/followed-reviews';
import type { FrontEnd, ModelSettings } from '../../app/following/front-end';
import { Inbox } from '../../app/following/inbox';
import type { LiveReview } from '../../app/live-review';
import { workspaceRoot } from '../../app/open';
import type { Owner } from '../../app/owner';
import { describeError } from '../../core/errors';
import type { Store } from '../../store/store';
import type { ServerHost } from './host';

/** Watching a whole tree takes a watcher for each of its folders, so git is asked instead. */
const LOOK_AT_CHANGES_MS = 2000;

class ServedReview extends FollowedReview {
  protected makeFollower(onListed: () => void): Promise<ChangeFollower> {
    const follower = new ChangeFollower(this.live, this.frontEnd, onListed);
    const timer = setInterval(() => follower.listSoon(), LOOK_AT_CHANGES_MS);
    follower.own({ dispose: () => clearInterval(timer) });
    return Promise.resolve(follower);
  }
}

class ServedReviews extends FollowedReviews {
  protected follow(live: LiveReview): FollowedReview {
    return new ServedReview(live, this.frontEnd);
  }
}

async function installedAgents(): Promise<ModelSettings> {
  const [{ agentModels }, { chooseModel }, { DEFAULT_TIMEOUT_MS }] = await Promise.all([
    import('../../app/model/agent-model'),
    import('../../app/model/choose'),
    import('../../app/model/model'),
  ]);
  return {
    currentModel({ preferred }) {
      const models = agentModels();
      const known = models.find(({ id }) => id === preferred);
      return Promise.resolve(known ?? chooseModel(models, undefined, { inVsCode: false }));
    },
    mayEdit: () => false,
    timeoutMs: () => DEFAULT_TIMEOUT_MS,
  };
}

/** What a server needs where there is no VS Code. It lasts as long as `owner`. */
export function standaloneHost(
  owner: Owner,
  { store, assets, warn }: { store: Store; assets: string; warn: (message: string) => void },
): ServerHost {
  let lastWarning = '';
  const frontEnd: FrontEnd = {
    explain: describeError,
    // A broken store fails at every poll.
    report(error): void {
      if (describeError(error) !== lastWarning) warn((lastWarning = describeError(error)));
    },
    folders: () => [],
    models: installedAgents,
  };
  const project = workspaceRoot(store, process.cwd());
  const reviews = owner.own(new ServedReviews(store, frontEnd));
  const inbox = owner.own(new Inbox(store, '', frontEnd, reviews));
  inbox.start();
  return {
    store,
    assets,
    frontEnd,
    inbox,
    reviews,
    routes: () => [agentRoute],
    mayRunPrograms: () => true,
    projects: () => [project],
  };
}
