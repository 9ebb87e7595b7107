import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { keepDraft } from '../../app/comments';
import { LiveReview } from '../../app/live-review';
import { Owner } from '../../app/owner';
import type { DraftTarget } from '../../core/drafts';
import { toLf } from '../../core/text/line-ends';
import { hashOf } from '../../store/blobs';
import { readJson, replaceFile } from '../../store/files';
import type { Store } from '../../store/store';
import { workspaceFolders } from '../folders';
import { guarded } from '../report';
import { CONTROLLER_IDS, type Gutter } from './gutter';

/** Long enough for the editor that took a box away with it to be seen to have gone. */
const CLOSE_SETTLE_MS = 300;
const MOST_EXPECTED = 20;

interface Typed {
  review: string;
  file: string;
  text: string;
  /** Known for a box that Signoff filled in, along with what it filled in. */
  target?: DraftTarget;
  original?: string;
}

type Source = Omit<Typed, 'text'>;

/**
 * VS Code loses what is half typed in a gutter's comment box when the window reloads. Each box is a
 * text document, so its words can be copied as they come, and given back as a draft in the panel.
 * The line that a new thread's box is on cannot be known, so its draft is on the file as a whole.
 */
export class GutterDrafts extends Owner {
  /** By the box's URI. */
  private readonly typed = new Map<string, Typed>();
  /** A box that edits a comment does not say whose it is, so ours are known by their text. */
  private expected: Source[] = [];
  private readonly filled = new Map<string, Source>();
  /** Not the workspace's state, which VS Code writes seconds later and so loses in a crash. */
  private readonly file: string;

  constructor(
    private readonly gutter: Gutter,
    private readonly store: Store,
  ) {
    super();
    this.file = path.join(
      store.home,
      'gutter',
      `${hashOf(JSON.stringify(workspaceFolders()))}.json`,
    );
    this.own(
      vscode.workspace.onDidChangeTextDocument(
        guarded(({ document }) => document.uri.scheme === 'comment' && this.note(document)),
      ),
    );
    this.own(
      vscode.workspace.onDidCloseTextDocument((box) => {
        this.filled.delete(box.uri.toString());
        if (this.typed.has(box.uri.toString()))
          setTimeout(
            guarded(() => this.closed(box)),
            CLOSE_SETTLE_MS,
          );
      }),
    );
  }

  /** Makes drafts of what the last window left, and returns their reviews. */
  recover(): string[] {
    const { store } = this;
    const left = ((readJson(this.file) ?? []) as Typed[]).filter(({ review }) =>
      store.summary(review),
    );
    for (const typed of left) keepAsDraft(LiveReview.load(store, typed.review), typed);
    if (left.length > 0) this.persist();
    return left.map(({ review }) => review);
  }

  /** Lets a verdict take along what is half typed for its review. */
  handOver(live: LiveReview): void {
    for (const typed of this.typed.values()) {
      if (typed.review !== live.review.id) continue;
      keepAsDraft(live, typed);
      this.forget(typed.text);
    }
  }

  /** A box is about to open with the text `original` in it. */
  expect(source: Required<Source>): void {
    this.expected = [...this.expected.slice(-MOST_EXPECTED), source];
  }

  /** For words that have been saved, or thrown away on purpose. */
  forget(text: string): void {
    this.drop(text);
    this.persist();
  }

  private drop(text: string): void {
    for (const [box, typed] of this.typed) if (typed.text === toLf(text)) this.typed.delete(box);
  }

  private note(box: vscode.TextDocument): void {
    const [key, text] = [box.uri.toString(), toLf(box.getText())];
    const filled =
      box.uri.authority === ''
        ? (this.filled.get(key) ??
          this.expected.findLast(({ original }) => original === text) ??
          [...this.typed.values()].find((typed) => typed.target && typed.text === text))
        : undefined;
    if (filled) this.filled.set(key, filled);
    else if (!Object.values(CONTROLLER_IDS).includes(box.uri.authority)) return;
    if (!text.trim() || text === filled?.original) {
      if (this.typed.delete(key)) this.persist();
      return;
    }
    const source = filled ?? this.typed.get(key) ?? this.visibleSources()[0];
    // A box that comes back with its editor is a new document with the old words.
    this.drop(text);
    if (source) this.typed.set(key, { ...source, text });
    this.persist();
  }

  /** A box that closes while its editor stays was cancelled. */
  private closed(box: vscode.TextDocument): void {
    const typed = this.typed.get(box.uri.toString());
    const isOpenAgain = vscode.workspace.textDocuments.some(
      ({ uri }) => uri.toString() === box.uri.toString(),
    );
    if (typed && !isOpenAgain && this.visibleSources().some(({ file }) => file === typed.file))
      this.forget(typed.text);
  }

  /** The reviewed files in sight, the active one first. */
  private visibleSources(): Source[] {
    return [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].flatMap(
      (editor) => {
        const document = editor && this.gutter.documentAt(editor.document.uri);
        return document ? [{ review: document.review.id, file: document.target.file }] : [];
      },
    );
  }

  private persist(): void {
    if (this.typed.size > 0) replaceFile(this.file, JSON.stringify([...this.typed.values()]));
    else fs.rmSync(this.file, { force: true });
  }
}

function keepAsDraft(live: LiveReview, { file, text, original = '', ...typed }: Typed): void {
  const { target = { type: 'thread', kind: 'comment', file } } = typed;
  // Saving an edit replaces the message's images too.
  const edited =
    target.type === 'edit'
      ? live.review.threads.get(target.thread)?.messages[target.message]
      : undefined;
  keepDraft(live, {
    id: randomUUID(),
    target,
    text,
    original,
    images: edited?.images ?? [],
    updatedAt: Date.now(),
  });
}
