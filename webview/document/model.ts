import { computed, signal } from '@preact/signals';
import { codeLines, compareBlocks } from '../../src/core/changes/compare';
import { countChanges, layOut } from '../../src/core/changes/layout';
import { describeError } from '../../src/core/errors';
import { parseMarkdown, type Heading } from '../../src/core/markdown/parse';
import { isMarkdownPath } from '../../src/core/markdown/title';
import { lineRuns, type Node } from '../../src/core/markdown/tree';
import { isPagePath, isRigPath } from '../../src/core/pages/paths';
import { rigFileBlock } from '../../src/core/rigs/file';
import { Lines } from '../../src/core/text/lines';
import { partitionPoint, type Span } from '../../src/core/text/span';
import {
  comparison,
  isSideBySide,
  shownRevision,
  shownText,
  shownThreads,
  unfolded,
} from '../state/comparison';
import { drafts } from '../state/drafts';
import { showsSource } from '../state/layout';
import { shownFile } from '../state/review';

/** About a screen and a half. A long document is put in the page one chunk at a time. */
const CHUNK_LINES = 80;

export interface Chunk {
  start: number;
  blocks: Node[];
}

export interface DocumentModel {
  file: string;
  lines: Lines;
  isSource: boolean;
  blocks: Node[];
  /** What is drawn, in groups: the same blocks, or a comparison of them with earlier ones. */
  chunks: Chunk[];
  /** Set in a comparison. */
  changeCount?: number;
  headings: Heading[];
  /** Why Markdown is shown as source. */
  problem?: string;
}

export const isMarkdown = computed(() => isMarkdownPath(shownFile.value));
export const hasRendering = computed(
  () => isMarkdown.value || isPagePath(shownFile.value) || isRigPath(shownFile.value),
);
const lines = computed(() => new Lines(shownText.value));

interface Parsed {
  blocks?: Node[];
  headings: Heading[];
  problem?: string;
}

function parse(text: string): Parsed {
  if (isRigPath(shownFile.value)) return { blocks: [rigFileBlock(text)], headings: [] };
  try {
    return isMarkdown.value ? parseMarkdown(text) : { headings: [] };
  } catch (error) {
    return { headings: [], problem: `${describeError(error)} It is shown as source.` };
  }
}

const parsed = computed(() => parse(shownText.value));
const earlierText = computed(() => comparison.value?.before.text);
const earlier = computed(() =>
  earlierText.value === undefined ? undefined : parse(earlierText.value),
);

/** Both texts rendered, or else both as lines of source. */
const compared = computed(() => {
  if (earlierText.value === undefined) return undefined;
  const [before, after] = [earlier.value?.blocks, parsed.value.blocks];
  if (before && after && !showsSource.value)
    return { changes: compareBlocks(before, after), blocks: after, isSource: false };
  const linesOf = (text: string): Node[] => {
    const span = { start: 0, end: text.replace(/\n$/, '').length };
    return codeLines({ type: 'code', language: '', lines: lineRuns(text, span), ...span }, 1);
  };
  const blocks = linesOf(shownText.value);
  return { changes: compareBlocks(linesOf(earlierText.value), blocks), blocks, isSource: true };
});

/** As text, so that a snapshot in which no thread has moved does not draw the document again. */
const unfoldable = computed(() => {
  const opened = unfolded.value.revision === shownRevision.value ? unfolded.value.spans : [];
  const commented = shownThreads.value.flatMap(({ file, place }) =>
    file === shownFile.value && place ? [place] : [],
  );
  const drafted = drafts.value.flatMap(({ placed }) => placed.place ?? []);
  return JSON.stringify([...opened, ...commented, ...drafted], ['start', 'end']);
});

export const model = computed<DocumentModel>(() => {
  const { headings, problem } = parsed.value;
  const common = { file: shownFile.value, lines: lines.value, headings, problem };
  if (compared.value) {
    const { changes, blocks, isSource } = compared.value;
    const keep = JSON.parse(unfoldable.value) as Span[];
    const chunks = blockChunks(
      layOut(changes, { sideBySide: isSideBySide.value, keep }),
      lines.value,
    );
    return { ...common, isSource, blocks, chunks, changeCount: countChanges(changes) };
  }
  const rendered = showsSource.value ? undefined : parsed.value.blocks;
  const chunks = rendered
    ? blockChunks(rendered, lines.value)
    : sourceChunks(shownFile.value, lines.value);
  return {
    ...common,
    isSource: !rendered,
    blocks: chunks.flatMap((chunk) => chunk.blocks),
    chunks,
  };
});

/** A title alone leads nowhere, and two texts side by side need the room. */
export const fitsOutline = computed(() => model.value.headings.length > 1 && !isSideBySide.value);

/** How many chunks are in the page. */
export const mountedChunks = signal(1);

/** The source offset up to which the document is in the page. */
export const mountedEnd = computed(
  () => model.value.chunks[mountedChunks.value]?.start ?? Infinity,
);

export function chunksUpTo(offset: number): number {
  return partitionPoint(model.peek().chunks, ({ start }) => start > offset);
}

function blockChunks(blocks: Node[], source: Lines): Chunk[] {
  const chunks: Chunk[] = [];
  let full = -1;
  for (const block of blocks) {
    if (block.start > full) {
      chunks.push({ start: chunks.length > 0 ? block.start : 0, blocks: [] });
      full = source.startOf(source.lineAt(block.start) + CHUNK_LINES);
    }
    chunks.at(-1)?.blocks.push(block);
  }
  return chunks;
}

function sourceChunks(file: string, source: Lines): Chunk[] {
  // highlight.js knows languages by their extensions, and `Dockerfile` and `Makefile` by name.
  const language = isMarkdownPath(file) ? 'markdown' : (file.split(/[\\/.]/).at(-1) ?? '');
  return Array.from({ length: Math.ceil(source.count / CHUNK_LINES) }, (_, index) => {
    const first = index * CHUNK_LINES + 1;
    const span = source.spanOf(first, Math.min(source.count, first + CHUNK_LINES - 1));
    return {
      start: span.start,
      blocks: [{ type: 'code', language, lines: lineRuns(source.text, span), ...span }],
    };
  });
}
