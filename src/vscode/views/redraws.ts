import * as vscode from 'vscode';
import { Owner } from '../../app/owner';

/**
 * Has VS Code redraw a tree, once it has read its rows. It holds a request back for a moment, so an
 * earlier one would arrive during the first reading, and discard the groups whose rows it is fetching.
 */
export class Redraws extends Owner {
  private readonly requested = this.own(new vscode.EventEmitter<void>());
  readonly event = this.requested.event;
  private isRead = false;

  noteRead(): void {
    this.isRead = true;
  }

  request(): void {
    if (this.isRead) this.requested.fire();
  }
}
