import { SignoffError } from '../../core/errors';
import { isPagePath } from '../../core/pages/paths';
import type { CallHandlers, HostMessage } from '../../core/protocol';
import { PageScripts } from '../../store/page-scripts';
import type { Disposable } from '../../store/watch';
import type { LiveReview } from '../live-review';
import { keepPage } from './keep';
import { keepStorage, readStorage } from './storage';

interface Host {
  post(message: HostMessage): void;
  refresh(): void;
}

/** The host's part in showing an agent's page. */
export class PageCalls {
  private readonly scripts: PageScripts;
  private watcher?: Disposable;

  constructor(
    private readonly live: LiveReview,
    private readonly host: Host,
  ) {
    this.scripts = new PageScripts(live.store.folderOf(live.review.id, 'scripts'));
  }

  dispose(): void {
    this.watcher?.dispose();
    this.watcher = undefined;
  }

  get handlers(): Pick<
    CallHandlers,
    'readStorage' | 'keepStorage' | 'takeScripts' | 'endScript' | 'keepPage'
  > {
    const { live, host, scripts } = this;
    return {
      readStorage: ({ file }) => readStorage(live, file),
      keepStorage: ({ file, items }) =>
        keepStorage(live, live.review.moved.get(file) ?? file, items),
      takeScripts: ({ file }) => this.takeScripts(file),
      endScript: ({ id, ...result }) => scripts.end(id, result),
      keepPage: ({ file }) => {
        const document = isPagePath(file) ? live.document(file) : undefined;
        if (!document) throw new SignoffError('not-found', `${file} is not a page of this review.`);
        if (document.unsaved)
          throw new SignoffError(
            'conflict',
            `${document.path} has unsaved edits. Save or discard them first.`,
          );
        const { to } = keepPage(live.store, file, { tellsAgent: true });
        host.refresh();
        return to;
      },
    };
  }

  private takeScripts(file: string | undefined): void {
    this.dispose();
    if (file === undefined) return;
    const take = (): void => {
      for (const request of this.scripts.take(file)) this.host.post({ type: 'script', ...request });
    };
    this.watcher = this.scripts.watch(take);
    take();
  }
}
