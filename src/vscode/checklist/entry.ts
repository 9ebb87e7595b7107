import { Owner } from '../../app/owner';
import type { Panels } from '../panel/panels';
import { guarded, registerCommand } from '../report';
import type { Services } from '../services';
import type { ChecklistStatus } from './status';

/** All of checklists that activation loads. The rest comes with the first one. */
export class ChecklistEntry extends Owner {
  private status?: Promise<ChecklistStatus>;

  constructor(services: Services, panels: Panels) {
    super();
    const loaded = (): Promise<ChecklistStatus> =>
      (this.status ??= import('./status').then(({ ChecklistStatus }) =>
        this.own(new ChecklistStatus(services.inbox, panels)),
      ));
    const update = guarded(async () => {
      const isWanted =
        this.status !== undefined ||
        panels.withTicks().length > 0 ||
        services.inbox.items().some(({ checklist, verdict }) => checklist && !verdict);
      if (isWanted) (await loaded()).update();
    });
    this.own(services.inbox.onDidChange(update));
    this.own(panels.onDidChange(update));
    this.own(registerCommand('signoff.nextCheck', async () => (await loaded()).goToNext()));
    this.own(
      registerCommand('signoff.startChecklist', async (target?: unknown) =>
        (await import('./start')).startChecklist(services, panels, target),
      ),
    );
  }
}
