import { computed, signal } from '@preact/signals';
import type { Side } from '../../src/core/files/diff-rows';
import type { Anchor, ThreadKind } from '../../src/core/model';
import type { LineRange } from '../../src/core/text/lines';
import type { Placed } from '../../src/core/view';
import { attachTo } from '../comments/reattach';
import { openDraft } from '../state/drafts';
import { showToast } from '../state/notices';
import { isListed } from './cards';
import { modelOf, showsList } from './model';

export const CODE_KINDS = ['comment', 'replace', 'explain', 'concern'] as const;

/** Lines of one side, from where the pick began to where it is now. */
export interface PickedLines {
  side: Side;
  anchor: number;
  head: number;
  revision: string;
  by: 'keys' | 'gutter' | 'selection';
}

/** With no lines, the file as a whole. */
export interface FilePick {
  file: string;
  lines?: PickedLines;
}

const stored = signal<FilePick | undefined>(undefined);

/** What keys act on. Line numbers mean nothing once their text has changed. */
export const pick = computed<FilePick | undefined>(() => {
  const { file, lines } = stored.value ?? {};
  if (showsList.value || !isListed(file)) return undefined;
  const { diff, showsDiff } = modelOf(file);
  const holds =
    !lines || (showsDiff.value && diff.value?.[lines.side]?.revision === lines.revision);
  return holds ? stored.value : { file };
});

export const pickedFile = computed(() => pick.value?.file);

export function pickFile(file: string | undefined): void {
  stored.value = file === undefined ? undefined : { file };
}

export function pickLines(file: string, lines: Omit<PickedLines, 'revision'>): void {
  const revision = modelOf(file).diff.value?.[lines.side]?.revision ?? '';
  const next = { file, lines: { ...lines, revision } };
  if (JSON.stringify(next) !== JSON.stringify(stored.value)) stored.value = next;
}

export function rangeOf({ anchor, head }: PickedLines): LineRange {
  return { startLine: Math.min(anchor, head), endLine: Math.max(anchor, head) };
}

interface Target {
  file: string;
  anchor: Anchor;
  side?: 'old';
}

/** The picked lines as a thread's target. The pick shrinks to a line for the keys to go on from. */
function takeLines(): { target: Target; placed: Placed } | undefined {
  const { file = '', lines } = pick.value ?? {};
  const text = lines && modelOf(file).diff.value?.[lines.side];
  if (!text) {
    showToast({ text: 'Pick some lines first: click a line number, or press j.' });
    return undefined;
  }
  const [{ side, head, revision }, range] = [lines, rangeOf(lines)];
  const span = text.lines.spanOf(range.startLine, range.endLine);
  getSelection()?.removeAllRanges();
  pickLines(file, { side, anchor: head, head, by: 'keys' });
  return {
    target: { file, anchor: { revision, ...span }, side: side === 'old' ? side : undefined },
    placed: { place: { ...span, ...range }, quote: text.lines.text.slice(span.start, span.end) },
  };
}

export function commentOnFile(file: string, kind: ThreadKind = 'comment'): void {
  openDraft({ type: 'thread', kind, file });
}

export function startThread(kind: ThreadKind): void {
  const { file, lines } = pick.value ?? {};
  if (file !== undefined && !lines && kind !== 'replace') return commentOnFile(file, kind);
  if (kind === 'replace' && lines?.side === 'old')
    return showToast({ text: 'A suggestion replaces new lines. Pick some on the new side.' });
  const { target, placed } = takeLines() ?? {};
  if (!target) return;
  openDraft(
    { type: 'thread', kind, ...target },
    { text: kind === 'replace' ? placed?.quote : '', placed },
  );
}

export function attachHere(): void {
  const taken = takeLines();
  if (taken) attachTo(taken.target);
}
