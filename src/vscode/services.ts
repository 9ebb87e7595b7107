import type * as vscode from 'vscode';
import type { Inbox } from '../app/following/inbox';
import type { Store } from '../store/store';
import type { CurrentChanges } from './changes/current';
import type { Terminals } from './routes';
import type { ThisWindow } from './this-window';
import type { WatchedReviews } from './watched-reviews';

/** What the parts of the extension share. */
export interface Services {
  extensionUri: vscode.Uri;
  store: Store;
  window: ThisWindow;
  inbox: Inbox;
  reviews: WatchedReviews;
  currentChanges: CurrentChanges;
  terminals: Terminals;
}
