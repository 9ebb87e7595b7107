import type * as vscode from 'vscode';
import { versionOf, type Version } from '../../app/live-document';
import type { DraftTarget } from '../../core/drafts';
import type { ThreadKind } from '../../core/model';
import { Lines } from '../../core/text/lines';
import { textOf } from '../editors';
import type { GutterDocument } from './document';

export interface Picked {
  target: DraftTarget;
  quote: string;
}

/** VS Code gives a box with no range that of the first line, so such a box says so itself. */
export const ON_WHOLE_FILE = 'whole-file';

export function pickedRange({
  range,
  contextValue,
}: vscode.CommentThread): vscode.Range | undefined {
  return contextValue === ON_WHOLE_FILE ? undefined : range;
}

/** What a new thread is on. A click in the gutter gives an empty range, which means its line. */
export function pick(
  document: GutterDocument,
  kind: ThreadKind,
  range: vscode.Range | undefined,
  { wholeLines = false } = {},
): Picked {
  const { file, oldRevision } = document.target;
  if (!range) return { target: { type: 'thread', kind, file }, quote: '' };
  const { start, end, isEmpty } = range;
  const { version, isMisread } = versionShown(document);
  const lines = new Lines(version.text);
  const lastLine = end.character === 0 && !isEmpty ? end.line : end.line + 1;
  const whole = lines.spanOf(start.line + 1, lastLine);
  const span =
    isEmpty || isMisread || wholeLines
      ? whole
      : {
          start: whole.start + start.character,
          end: Math.min(whole.end, lines.startOf(end.line + 1) + end.character),
        };
  const anchor = { revision: version.revision, ...span };
  return {
    target: {
      type: 'thread',
      kind,
      file,
      anchor,
      side: oldRevision === undefined ? undefined : 'old',
    },
    quote: version.text.slice(span.start, span.end),
  };
}

function versionShown({ text, target, review }: GutterDocument): {
  version: Version;
  isMisread: boolean;
} {
  review.refresh();
  const source = target.oldRevision === undefined ? review.live.source(target.file) : undefined;
  source?.reload();
  // VS Code reads a legacy encoding its own way, and its columns then say nothing about our text.
  const isMisread =
    source?.onDisk?.guessedEncoding !== undefined && textOf(text) !== source.current.text;
  const version = isMisread ? source.current : versionOf(textOf(text));
  review.live.remember(version);
  return { version, isMisread };
}
