import path from 'node:path';
import * as vscode from 'vscode';
import { hasUnsent, isDue } from '../../app/following/inbox';
import { Owner } from '../../app/owner';
import { listNames } from '../../store/files';
import { setContext } from '../context-keys';
import type { Panels } from '../panel/panels';
import { guarded } from '../report';
import type { Services } from '../services';

/** Keeps out of the palette the commands that have nothing to act on. */
export class Palette extends Owner {
  constructor(
    private readonly services: Services,
    private readonly panels: Panels,
  ) {
    super();
    const update = guarded(() => this.update());
    this.own(services.inbox.onDidChange(update));
    this.own(panels.onDidChange(update));
    // For what a command outside the window has put in the store.
    this.own(vscode.window.onDidChangeWindowState(({ focused }) => focused && update()));
  }

  private update(): void {
    const { inbox, store } = this.services;
    const [all, own] = [inbox.items(), inbox.ownItems()];
    const holds = (folder: string): boolean => listNames(path.join(store.home, folder)).length > 0;
    const keys = {
      hasReviews: all.length > 0,
      hasReviewInHand:
        all.some(({ id, requests }) => !requests && this.panels.isOpen(id)) ||
        own.some((item) => !item.requests && isDue(item)),
      hasUnsent: all.some(hasUnsent),
      hasUnconfirmed: all.some(({ unconfirmed }) => unconfirmed),
      hasChecklist: own.some(({ checklist }) => checklist),
      isTracking: own.some(({ work }) => work?.isTracked && !work.isStopped),
      isAllowing: all.some(({ requests }) => requests?.allowedTools.length),
      hasTasks: holds('tasks'),
      hasPublished: holds('published'),
      isPaired: holds('pairing'),
    };
    for (const [key, value] of Object.entries(keys)) setContext(key, value);
  }
}
