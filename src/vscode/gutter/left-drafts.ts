import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { keepDraft } from '../../app/comments';
import { LiveReview } from '../../app/live-review';
import type { DraftTarget } from '../../core/drafts';
import { hashOf } from '../../store/blobs';
import { readJson, replaceFile } from '../../store/files';
import type { Store } from '../../store/store';
import { workspaceFolders } from '../folders';

/** A gutter box. It names its draft or, if an earlier version wrote it, holds its words. */
interface Left {
  review: string;
  file: string;
  draft?: string;
  text: string;
  target?: DraftTarget;
  original?: string;
}

/** Notes which drafts are in this workspace's gutter. A reload empties its boxes, and the person is told where the words went. */
export class LeftDrafts {
  /** Not the workspace's state, which VS Code writes seconds later and so loses in a crash. */
  private readonly file: string;

  constructor(private readonly store: Store) {
    const name = `${hashOf(JSON.stringify(workspaceFolders()))}.json`;
    this.file = path.join(store.home, 'gutter', name);
  }

  write(boxes: Omit<Left, 'text'>[]): void {
    // An earlier version that reads this file needs a text in each.
    const left = boxes.map((box): Left => ({ ...box, text: '' }));
    if (left.length > 0) replaceFile(this.file, JSON.stringify(left));
    else fs.rmSync(this.file, { force: true });
  }

  /** The reviews that still have such drafts. */
  recover(): string[] {
    const { store } = this;
    const left = (readJson(this.file) ?? []) as Left[];
    const known = left.filter(({ review }) => store.summary(review));
    for (const box of known) if (box.text) keepAsDraft(LiveReview.load(store, box.review), box);
    if (left.length > 0) this.write([]);
    const isKept = ({ review, draft, text }: Left): boolean =>
      text !== '' ||
      store
        .drafts(review)
        .list()
        .some(({ id }) => id === draft);
    return [...new Set(known.filter(isKept).map(({ review }) => review))];
  }
}

function keepAsDraft(live: LiveReview, { file, text, original = '', ...box }: Left): void {
  const { target = { type: 'thread', kind: 'comment', file } } = box;
  const edited =
    target.type === 'edit'
      ? live.review.threads.get(target.thread)?.messages[target.message]
      : undefined;
  const images = edited?.images ?? [];
  keepDraft(live, { id: randomUUID(), target, text, original, images, updatedAt: Date.now() });
}
