import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { keepDraft } from '../../app/comments';
import type { LiveReview } from '../../app/live-review';
import { Owner } from '../../app/owner';
import { TypedDrafts } from '../../app/typed-drafts';
import type { Draft, DraftTarget } from '../../core/drafts';
import { toLf } from '../../core/text/line-ends';
import { guarded, showError, tell } from '../report';
import type { Services } from '../services';
import { emptyBox, isExpanded, kindOfBox, openBox } from './boxes';
import type { Gutter } from './gutter';
import { LeftDrafts } from './left-drafts';
import { threadsOver } from './reply-threads';

/** VS Code tells of no discard, so boxes with words in them are looked at this often. */
const LOOK_MS = 300;
const MAX_REMEMBERED = 20;

/** What a box's words are about. */
interface Source {
  live: LiveReview;
  file: string;
  /** A new thread's is not known. */
  target?: DraftTarget;
  /** For a box that Signoff filled in. */
  original?: string;
  close?: () => void;
  /** The thread that it is in or, where that is not known, those that it may be in. */
  threads?: vscode.CommentThread[];
}

interface Box extends Source {
  draft: Draft;
  writer: TypedDrafts;
  /** Set once the store has had the draft, so that its absence means that it was discarded. */
  isStored?: boolean;
  /** The editors of its file that were in sight when it was last typed in. */
  editors: vscode.TextEditor[];
  /** It was missing at the last look too. An editor that closes takes its boxes a moment before it goes. */
  wasGone?: boolean;
}

/**
 * Keeps what is half typed in the gutter as ordinary drafts, so that it is counted, previewed, sent
 * and kept through a reload like any other. A new thread's line cannot be known, so its draft is on the file.
 */
export class GutterDrafts extends Owner {
  /** By the URI of the box's document. */
  private readonly boxes = new Map<string, Box>();
  /** A box that edits a comment does not say whose it is, so ours are known by their text. */
  private expected: Source[] = [];
  private readonly filled = new Map<string, Source>();
  /** Words that were sent or discarded while their box was out of sight, and that it will bring back. */
  private spent: { file: string; text: string }[] = [];
  private readonly left: LeftDrafts;
  /** While a box is typed in, it is the active editor itself. */
  private lastActive = vscode.window.activeTextEditor;
  private looking?: NodeJS.Timeout;

  constructor(
    private readonly gutter: Gutter,
    { store, inbox, reviews }: Services,
  ) {
    super();
    this.left = new LeftDrafts(store);
    this.own({ dispose: () => this.boxes.forEach(({ writer }) => writer.write()) });
    this.own({ dispose: () => clearInterval(this.looking) });
    this.own(reviews.onWillDecide(guarded(() => this.settle())));
    this.own(
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor && editor.document.uri.scheme !== 'comment') this.lastActive = editor;
      }),
    );
    this.own(inbox.onDidTouch((review) => this.followStore(review)));
    this.own(
      vscode.workspace.onDidChangeTextDocument(
        guarded(({ document }) => kindOfBox(document.uri) && this.note(document)),
      ),
    );
  }

  /** The reviews that have drafts which the last window left in its gutter. */
  recover(): string[] {
    return this.left.recover();
  }

  /** A box is about to open with the text `original` in it. */
  expect(source: Source): void {
    this.expected = [...this.expected.slice(-MAX_REMEMBERED), source];
  }

  /** The id of the draft that holds these words. Saving them under it adds them only once. */
  idOf(review: string, text: string): string | undefined {
    return this.holding(review, text)?.[1].draft.id;
  }

  /** For words that have been saved. */
  forget(review: string, text: string): void {
    const [key] = this.holding(review, text) ?? [];
    if (key !== undefined) this.discard(key);
  }

  /** For a box that Signoff filled in and the person cancelled. */
  cancel(target: DraftTarget): void {
    for (const [key, box] of this.boxes)
      if (JSON.stringify(box.target) === JSON.stringify(target)) this.discard(key);
  }

  /** Among the boxes of the files in sight, as the same words may be in another's. */
  private holding(review: string | undefined, text: string): [string, Box] | undefined {
    return [...this.boxes].find(
      ([, { live, file, draft }]) =>
        draft.text === toLf(text) &&
        (review ?? live.review.id) === live.review.id &&
        this.editorsOf(file).length > 0,
    );
  }

  private note(document: vscode.TextDocument): void {
    const [key, text] = [document.uri.toString(), toLf(document.getText())];
    // A box that comes back with its editor is a new document with the old words.
    const [oldKey, twin] =
      this.boxes.has(key) || !text ? [] : (this.holding(undefined, text) ?? []);
    if (oldKey !== undefined && twin && !openBox(oldKey)) {
      this.boxes
        .set(key, Object.assign(twin, { editors: this.editorsOf(twin.file) }))
        .delete(oldKey);
      if (twin.close) this.filled.set(key, twin);
      return;
    }
    const kind = kindOfBox(document.uri);
    const spent = this.spent.find(
      (old) => old.text === text && this.editorsOf(old.file).length > 0,
    );
    if (spent && !this.boxes.has(key)) {
      this.spent = this.spent.filter((old) => old !== spent);
      return void emptyBox(document);
    }
    const source =
      kind === 'filled'
        ? (this.filled.get(key) ?? this.expected.findLast(({ original }) => original === text))
        : (this.boxes.get(key) ?? this.sourceInSight(document.uri));
    if (!source) return;
    if (kind === 'filled') this.filled.set(key, source);
    // An edit to nothing takes its comment back.
    const isEmpty = !text.trim() && source.target?.type !== 'edit';
    if (isEmpty || text === source.original) this.discard(key);
    else this.keep(key, source, text);
  }

  private keep(key: string, source: Source, text: string): void {
    const {
      live,
      file,
      original = '',
      target = { type: 'thread', kind: 'comment', file },
    } = source;
    const known = this.boxes.get(key);
    // Saving an edit replaces the message's images too.
    const edited =
      target.type === 'edit'
        ? live.review.threads.get(target.thread)?.messages[target.message]
        : undefined;
    const draft: Draft = {
      id: known?.draft.id ?? randomUUID(),
      target,
      text,
      original,
      images: edited?.images ?? [],
      updatedAt: Math.max(Date.now(), (known?.draft.updatedAt ?? 0) + 1),
    };
    const box = Object.assign(
      known ?? {
        ...source,
        threads: source.threads?.filter(isExpanded),
        writer: new TypedDrafts(live),
      },
      {
        draft,
        editors: this.editorsOf(file),
      },
    );
    this.boxes.set(key, box);
    if (!known) this.boxesChanged();
    box.writer.keep(draft).then((isStored) => Object.assign(box, { isStored }), showError);
  }

  private discard(key: string): void {
    const box = this.boxes.get(key);
    if (!box) return;
    this.boxes.delete(key);
    box.writer.discard(box.draft.id);
    this.boxesChanged();
  }

  /** Drops the draft of each box that has gone while its editor stayed, or whose thread was closed over it. */
  private look({ isFinal = false } = {}): void {
    const visible = new Set(vscode.window.visibleTextEditors);
    for (const [key, box] of this.boxes) {
      const document = openBox(key);
      const isGone =
        !document && box.editors.length > 0 && box.editors.every((editor) => visible.has(editor));
      const { target } = box.draft;
      // The words under a deleted thread stay as a draft, as Undo may bring the thread back.
      if (target.type !== 'thread' && box.live.review.threads.get(target.thread)?.deleted)
        this.leave(key);
      else if (isGone && (box.wasGone || isFinal)) this.discard(key);
      else if (document && box.threads?.length && !box.threads.some(isExpanded))
        this.collapsed(key, box, document);
      box.wasGone = isGone;
    }
  }

  /** VS Code says that it discards the words, and leaves them in the box. "Collapse all" does not even ask. */
  private collapsed(key: string, { live, draft, close }: Box, document: vscode.TextDocument): void {
    this.discard(key);
    if (close) close();
    else void emptyBox(document);
    tell('Discarded what you were typing in the gutter.', 'Keep it as a draft').then(
      guarded((keep) => keep && keepDraft(live, { ...draft, id: randomUUID() })),
    );
  }

  /** Stops following a box, and leaves its draft to the panel. */
  private leave(key: string): void {
    this.boxes.get(key)?.writer.write();
    this.boxes.delete(key);
    this.boxesChanged();
  }

  /** Brings the store up to date before a verdict, which may come sooner than either timer. */
  private settle(): void {
    this.look({ isFinal: true });
    for (const { writer } of this.boxes.values()) writer.write();
  }

  /** Empties each box whose draft was sent, saved, discarded or typed on somewhere else. */
  private followStore(review: string): void {
    for (const [key, { live, file, draft, isStored, writer, close }] of this.boxes) {
      if (live.review.id !== review) continue;
      live.journal.refresh();
      const stored = live.store
        .drafts(review)
        .list()
        .find(({ id }) => id === draft.id);
      const isTaken = stored ? stored.updatedAt > draft.updatedAt : isStored;
      if (!isTaken && !live.review.savedDrafts.has(draft.id)) continue;
      this.boxes.delete(key);
      if (!stored) writer.discard(draft.id);
      this.boxesChanged();
      const document = openBox(key);
      if (close) close();
      else if (document) void emptyBox(document);
      else this.spent = [...this.spent.slice(-MAX_REMEMBERED), { file, text: draft.text }];
    }
  }

  /** What a box is about: the thread that it replies to, or else the reviewed file that is active or in sight. */
  private sourceInSight(box: vscode.Uri): Source | undefined {
    const documents = [this.lastActive, ...vscode.window.visibleTextEditors].flatMap(
      (editor) =>
        (editor &&
          vscode.window.visibleTextEditors.includes(editor) &&
          this.gutter.documentAt(editor.document.uri)) ||
        [],
    );
    const [first] = documents;
    if (!first) return undefined;
    const over = kindOfBox(box) === 'reply' ? threadsOver(box, [...new Set(documents)]) : [];
    const [only] = over.length === 1 ? over : [];
    const { review, target } =
      documents.find(({ threads }) => only && threads.get(only.view.id) === only) ?? first;
    const reply = only && ({ type: 'reply', thread: only.view.id } as const);
    return {
      live: review.live,
      file: target.file,
      target: reply,
      threads: over.map(({ native }) => native),
    };
  }

  private editorsOf(file: string): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(
      ({ document }) => this.gutter.documentAt(document.uri)?.target.file === file,
    );
  }

  private boxesChanged(): void {
    clearInterval(this.looking);
    if (this.boxes.size > 0)
      this.looking = setInterval(
        guarded(() => this.look()),
        LOOK_MS,
      );
    this.left.write(
      [...this.boxes.values()].map(({ live, file, draft }) => ({
        review: live.review.id,
        file,
        draft: draft.id,
      })),
    );
  }
}
