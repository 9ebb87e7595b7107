import { useComputed } from '@preact/signals';
import { Fragment, type VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import {
  startsHunk,
  type DiffRow,
  type FoldRow,
  type LinesRow,
  type Side,
} from '../../src/core/files/diff-rows';
import type { FileDiff } from '../../src/core/files/file-diff';
import type { LineRange } from '../../src/core/text/lines';
import { countOf } from '../../src/core/text/words';
import { KindButtons } from '../comments/kind-buttons';
import { catchKeyboard } from '../document/picking';
import { rendered } from '../document/scrolling';
import { ToolButton } from '../ui/button';
import { memo } from '../ui/hooks';
import { revert } from './actions';
import { groupedBy, hasBox } from './cards';
import { CodeCardView } from './code-card';
import { DiffLine } from './diff-line';
import { ROW_HEIGHT_PX } from './dom';
import type { FileModel } from './model';
import { WhileNear } from './near';
import { attachHere, CODE_KINDS, pick, rangeOf, startThread, type PickedLines } from './picking';
import { isPressing } from './pointer';

/** In lines of both sides. A long diff is in the page a chunk at a time. */
const CHUNK_LINES = 100;
const UNFOLD_LINES = 20;

function ActionBar({ side }: { side: Side }): VNode | null {
  const bar = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    bar.current?.scrollIntoView({ block: 'nearest' });
  }, [isPressing.value]);
  if (isPressing.value) return null;
  return (
    // Pressing a button must not take the selection away.
    <div
      ref={bar}
      class={`action-bar on-${side}`}
      role="toolbar"
      aria-label="Say something about these lines"
      onMouseDown={(event) => event.preventDefault()}
    >
      <KindButtons
        kinds={CODE_KINDS.filter((kind) => kind !== 'replace' || side === 'new')}
        isOnCode
        onKind={startThread}
        onAttach={attachHere}
      />
    </div>
  );
}

function Fold({ model, row: { old, count } }: { model: FileModel; row: FoldRow }): VNode {
  const show = (from: number, length: number) => (): void => {
    model.unfold({ startLine: from, endLine: from + length - 1 });
    void rendered().then(catchKeyboard);
  };
  const isLong = count > 2 * UNFOLD_LINES;
  return (
    <div class="diff-fold">
      <ToolButton
        icon="unfold"
        label={`Show ${countOf(count, 'unchanged line')}`}
        labelled
        onClick={show(old, count)}
      />
      {isLong && (
        <>
          <ToolButton
            icon="arrowDown"
            label={`Show the first ${UNFOLD_LINES}`}
            onClick={show(old, UNFOLD_LINES)}
          />
          <ToolButton
            icon="arrowUp"
            label={`Show the last ${UNFOLD_LINES}`}
            onClick={show(old + count - UNFOLD_LINES, UNFOLD_LINES)}
          />
        </>
      )}
    </div>
  );
}

type Lines = Partial<Record<Side, number>>;

function holds({ startLine, endLine, side }: LineRange & { side: Side }, lines: Lines): boolean {
  const line = lines[side] ?? NaN;
  return startLine <= line && line <= endLine;
}

interface ChunkProps {
  model: FileModel;
  diff: FileDiff;
  rows: DiffRow[];
  picked: PickedLines | undefined;
}

function Rows({ model, diff, rows, picked }: ChunkProps): VNode {
  const [placed, isSplit] = [model.placedCards.value, model.isSplit.value];
  const commented = placed.flatMap(({ card, spot }) =>
    spot?.isExact && !card.thread?.resolved ? [spot] : [],
  );
  const pickedRange = picked && { ...rangeOf(picked), side: picked.side };

  const line = ({ hunk }: LinesRow, lines: Lines): VNode => {
    const state = [
      pickedRange && picked.by !== 'selection' && holds(pickedRange, lines) && 'picked',
      commented.some((spot) => holds(spot, lines)) && 'commented',
    ];
    return (
      <DiffLine
        file={model.file}
        diff={diff}
        hunk={hunk}
        old={lines.old}
        now={lines.new}
        state={state.filter(Boolean).join(' ')}
      />
    );
  };
  const revertButton = ({ hunk, new: now, old }: LinesRow): VNode => (
    <span class="revert-hunk">
      <ToolButton
        icon="discard"
        label={`Revert the change at line ${now ?? old}`}
        needsHost
        shortcut="X"
        onClick={() => model.entry.value && revert(model.entry.value, hunk)}
      />
    </span>
  );
  const cards = (row: LinesRow, side: Side): VNode | false => {
    const here = placed.filter(({ spot }) => spot?.side === side && spot.endLine === row[side]);
    return (
      here.length > 0 && (
        <div class={`diff-cards on-${side}`}>
          {here.map(({ card, spot }) => (
            <CodeCardView key={card.id} card={card} spot={spot} />
          ))}
        </div>
      )
    );
  };

  return (
    <>
      {rows.map((row) =>
        row.type === 'fold' ? (
          <Fold key={`fold ${row.position}`} model={model} row={row} />
        ) : (
          <Fragment key={row.position}>
            <div class="diff-row">
              {isSplit && line(row, { old: row.old })}
              {line(row, isSplit ? { new: row.new } : row)}
              {diff.old && diff.new && startsHunk(row) && revertButton(row)}
              {picked && picked.by !== 'keys' && row[picked.side] === picked.head && (
                <ActionBar side={picked.side} />
              )}
            </div>
            {cards(row, 'old')}
            {cards(row, 'new')}
          </Fragment>
        ),
      )}
    </>
  );
}

const Chunk = memo(({ isPinned, ...props }: ChunkProps & { isPinned: boolean }): VNode => (
  <WhileNear estimate={props.rows.length * ROW_HEIGHT_PX} isPinned={isPinned}>
    <Rows {...props} />
  </WhileNear>
));

/** The lines of each side that some rows run over. */
function extentOf(rows: DiffRow[], side: Side): LineRange {
  return {
    startLine: rows.find((row) => row[side])?.[side] ?? Infinity,
    endLine: rows.findLast((row) => row[side])?.[side] ?? 0,
  };
}

export function Diff({ model, diff }: { model: FileModel; diff: FileDiff }): VNode {
  const rows = model.rows.value;
  const chunks = useMemo(
    () =>
      [...groupedBy(rows, ({ position }) => Math.floor(position / CHUNK_LINES))].map(
        ([key, own]) => ({ key, rows: own, old: extentOf(own, 'old'), new: extentOf(own, 'new') }),
      ),
    [rows],
  );
  const picked = useComputed(() =>
    pick.value?.file === model.file ? pick.value.lines : undefined,
  ).value;
  // A box keeps the keyboard, and a picked line takes it, however far the view has gone.
  const pinned = [
    ...model.placedCards.value.flatMap(({ card, spot }) => (spot && hasBox(card) ? [spot] : [])),
    ...(picked ? [{ side: picked.side, endLine: picked.head }] : []),
  ];
  const digits = String(Math.max(diff.old?.texts.length ?? 0, diff.new?.texts.length ?? 0)).length;
  return (
    <div
      class={model.isSplit.value ? 'diff two-columns' : 'diff one-column'}
      style={{ '--digits': Math.max(3, digits) }}
    >
      {chunks.map((chunk, index) => {
        const meets = (side: Side, { startLine, endLine }: LineRange): boolean =>
          chunk[side].startLine <= endLine && startLine <= chunk[side].endLine;
        return (
          <Chunk
            key={chunk.key}
            model={model}
            diff={diff}
            rows={chunk.rows}
            picked={picked && meets(picked.side, rangeOf(picked)) ? picked : undefined}
            isPinned={
              index === 0 ||
              pinned.some(({ side, endLine }) => meets(side, { startLine: endLine, endLine }))
            }
          />
        );
      })}
    </div>
  );
}
