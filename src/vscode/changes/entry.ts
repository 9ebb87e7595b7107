import { Owner } from '../../app/owner';
import type { Gutter } from '../gutter/gutter';
import type { Panels } from '../panel/panels';
import { guarded, registerCommand } from '../report';
import type { Services } from '../services';
import { provideOldTexts } from './old-text';
import type { ChangesTree } from './tree';

const COMMANDS = [
  'reviewChanges',
  'startTracking',
  'stopTracking',
  'changes.openDiff',
  'changes.openAll',
  'changes.openFile',
  'changes.showPanel',
  'changes.chooseScope',
  'changes.refresh',
  'changes.close',
  'changes.nextFile',
  'changes.previousFile',
  'changes.nextComment',
  'changes.previousComment',
  'changes.markViewed',
  'changes.commentOnFile',
  'changes.askWhy',
  'changes.addProblems',
  'changes.revertFile',
  'changes.revertHunk',
  'changes.undoRevert',
] as const;

export type CommandName = (typeof COMMANDS)[number];

/** What the commands work with. */
export interface ChangesContext extends Services {
  panels: Panels;
  gutter: Gutter;
  tree(): Promise<ChangesTree>;
}

/** All of reviewing changes that activation pays for. The rest loads with the first such review. */
export class ChangesEntry extends Owner {
  private loading?: Promise<ChangesTree>;

  constructor(services: Services, panels: Panels, gutter: Gutter) {
    super();
    const { currentChanges } = services;
    const tree = (): Promise<ChangesTree> =>
      (this.loading ??= import('./tree').then(({ ChangesTree }) =>
        this.own(new ChangesTree(currentChanges)),
      ));
    const context: ChangesContext = { ...services, panels, gutter, tree };
    this.own(provideOldTexts(services.store));
    this.own(currentChanges.onDidChange(guarded(tree)));
    for (const name of COMMANDS) {
      this.own(
        registerCommand(`signoff.${name}`, async (target?: unknown) => {
          const { COMMANDS: commands } = await import('./commands');
          await commands[name](context, target);
        }),
      );
    }
  }
}
