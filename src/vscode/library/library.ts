import type * as vscode from 'vscode';
import { PlanIndex } from '../../app/library/plan-index';
import { Owner } from '../../app/owner';
import type { Panels } from '../panel/panels';
import { attempt } from '../report';
import type { Services } from '../services';
import { History } from './history';
import { Navigator } from './navigator';
import { PlanList } from './plan-list';
import { SourceWatcher } from './source-watcher';

/** The parts of the library, which its commands share. */
export class Library extends Owner {
  readonly index = new PlanIndex();
  readonly list: PlanList;
  readonly watcher: SourceWatcher;
  readonly history: History;
  readonly navigator: Navigator;

  constructor(
    readonly services: Services,
    panels: Panels,
    view: vscode.TreeView<string>,
    state: vscode.Memento,
  ) {
    super();
    this.list = this.own(new PlanList(this.index, view, state));
    this.watcher = this.own(new SourceWatcher(this.index, () => this.list.update()));
    this.history = new History(async (files) => {
      await this.index.update(files);
      this.list.update();
    });
    this.navigator = new Navigator(services, panels, this.index, this.list);
  }

  start(): Promise<void> {
    return attempt(() => this.watcher.restart());
  }
}
