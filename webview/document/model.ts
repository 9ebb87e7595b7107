import { computed, signal } from '@preact/signals';
import { describeError } from '../../src/core/errors';
import { parseMarkdown, type Heading } from '../../src/core/markdown/parse';
import { isMarkdownPath } from '../../src/core/markdown/title';
import { lineRuns, type Node } from '../../src/core/markdown/tree';
import { Lines } from '../../src/core/text/lines';
import { partitionPoint } from '../../src/core/text/span';
import { showsSource } from '../state/layout';
import { shownFile, shownText } from '../state/review';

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
  /** The same blocks, in groups. */
  chunks: Chunk[];
  headings: Heading[];
  /** Why Markdown is shown as source. */
  problem?: string;
}

export const isMarkdown = computed(() => isMarkdownPath(shownFile.value));
const lines = computed(() => new Lines(shownText.value));

const parsed = computed<{ blocks?: Node[]; headings: Heading[]; problem?: string }>(() => {
  try {
    return isMarkdown.value ? parseMarkdown(shownText.value) : { headings: [] };
  } catch (error) {
    return { headings: [], problem: `${describeError(error)} It is shown as source.` };
  }
});

export const model = computed<DocumentModel>(() => {
  const { blocks, headings, problem } = parsed.value;
  const rendered = showsSource.value ? undefined : blocks;
  const chunks = rendered
    ? blockChunks(rendered, lines.value)
    : sourceChunks(shownFile.value, lines.value);
  return {
    file: shownFile.value,
    lines: lines.value,
    isSource: !rendered,
    blocks: chunks.flatMap((chunk) => chunk.blocks),
    chunks,
    headings,
    problem,
  };
});

/** A title alone leads nowhere. */
export const hasOutline = computed(() => model.value.headings.length > 1);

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
