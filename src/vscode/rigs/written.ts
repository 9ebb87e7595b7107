/* What a rig has written into style sheets, which its feedback tells the agent not to write again. */
import * as vscode from 'vscode';
import { holds, type TunedRule } from '../../app/rigs/write-back';
import { saveWritten, type RigPlace } from '../../app/rigs/written';
import type { Declaration } from '../../core/rigs/changes';
import { textOf } from '../editors';
import { guarded } from '../report';
import type { WatchedReview } from '../watched-review';

/** Every write so far, by rig and style sheet, as Undo can go back to any of them. */
const histories = new WeakMap<WatchedReview, Map<string, Declaration[]>>();

export function noteWritten(
  review: WatchedReview,
  rig: RigPlace,
  written: Declaration[],
  undone?: Declaration[],
): void {
  saveWritten(review.live, rig, written, undone);
  review.refresh();
}

/** At each save, until the review is closed, counts as written only what the style sheet still has. */
export function followUndo(
  review: WatchedReview,
  rig: RigPlace,
  { uri }: vscode.TextDocument,
  written: Declaration[],
  rule: TunedRule,
): void {
  const own = histories.get(review) ?? new Map<string, Declaration[]>();
  const name = `${rig.key} ${uri.toString()}`;
  const isFollowed = own.has(name);
  histories.set(review, own.set(name, [...(own.get(name) ?? []), ...written]));
  if (isFollowed) return;
  const afterSave = (document: vscode.TextDocument): void => {
    if (document.uri.toString() !== uri.toString()) return;
    const [text, history = []] = [textOf(document), own.get(name)];
    noteWritten(
      review,
      rig,
      history.filter((each) => holds(text, each, rule)),
      history,
    );
  };
  review.own(vscode.workspace.onDidSaveTextDocument(guarded(afterSave)));
}
