import type * as vscode from 'vscode';
import { Inbox } from '../app/following/inbox';
import { Owner } from '../app/owner';
import { Store } from '../store/store';
import { CurrentChanges } from './changes/current';
import { ChangesEntry } from './changes/entry';
import { ChecklistEntry } from './checklist/entry';
import { registerAgentCommands } from './commands/agents';
import { registerInboxCommands } from './commands/inbox';
import { registerOnDemand } from './commands/on-demand';
import { registerPlanCommands } from './commands/review-plan';
import { WidgetDiagnostics } from './diagnostics';
import { THIS_FRONT_END } from './front-end';
import { registerGutterCommands } from './gutter/commands';
import { GutterDrafts } from './gutter/drafts';
import { Gutter } from './gutter/gutter';
import { LibraryEntry } from './library/entry';
import { ModelEntry } from './model/entry';
import { Panels } from './panel/panels';
import { followRenames } from './renames';
import { guarded } from './report';
import { Terminals } from './routes';
import type { Services } from './services';
import { registerServing } from './serving/entry';
import { ThisWindow } from './this-window';
import { Allowances } from './views/allowances';
import { Palette } from './views/palette';
import { Sidebar } from './views/sidebar';
import { StatusBar } from './views/status-bar';
import { WatchedReviews } from './watched-reviews';

export function activate(context: vscode.ExtensionContext): void {
  const owner = new Owner();
  context.subscriptions.push(owner);

  const store = new Store();
  const window = owner.own(new ThisWindow(context, store));
  const reviews = owner.own(new WatchedReviews(store, THIS_FRONT_END));
  const services: Services = {
    extensionUri: context.extensionUri,
    store,
    window,
    inbox: owner.own(new Inbox(store, window.id, THIS_FRONT_END, reviews)),
    reviews,
    currentChanges: owner.own(new CurrentChanges(store, reviews, context.workspaceState)),
    terminals: owner.own(new Terminals(store, window.id, context.workspaceState)),
  };
  const panels = owner.own(new Panels(services));
  const gutter = owner.own(new Gutter(services));
  const gutterDrafts = owner.own(new GutterDrafts(gutter, services));
  owner.own(new Sidebar(services));
  owner.own(new ChangesEntry(services, panels, gutter));
  owner.own(new LibraryEntry(services, panels, context.workspaceState));
  owner.own(new ChecklistEntry(services, panels));
  owner.own(new ModelEntry({ ...services, panels }));
  owner.own(new StatusBar(services.inbox));
  owner.own(new Palette(services, panels));
  owner.own(new Allowances(services));
  owner.own(new WidgetDiagnostics(store.home));
  owner.own(followRenames(services));
  for (const command of [
    ...registerOnDemand(services, panels),
    ...registerPlanCommands(services, panels),
    ...registerInboxCommands(services, panels),
    ...registerServing(services),
    ...registerAgentCommands(services),
    ...registerGutterCommands(services, gutter, gutterDrafts),
  ]) {
    owner.own(command);
  }

  // Last, so that a store that cannot be used leaves commands that say why. The inbox listens
  // before the window is announced, or an agent's first request could go unheard.
  guarded(() => {
    services.inbox.start();
    window.start();
    for (const review of gutterDrafts.recover()) panels.showRecovered(review);
    setImmediate(guarded(() => services.currentChanges.restore()));
  })();
}
