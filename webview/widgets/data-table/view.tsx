import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { dataTable } from '../../../src/core/widgets/kinds/data-table';
import {
  cellKey,
  cellsOf,
  noteKey,
  visibleRows,
  type Column,
  type Sorting,
} from '../../../src/core/widgets/kinds/data-table-model';
import { formatNumber } from '../../../src/core/widgets/kinds/number-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Icon, type ViewProps } from '../parts';
import { CellGrid } from '../parts/cells/cell-grid';
import { NotedRow } from '../parts/cells/noted-row';
import { Pager } from '../parts/pager';
import { alignOf, Cell } from './cell';
import css from './data-table.part.css';
import { useIsPrinting } from './use-is-printing';

addStyles(css);

const PAGE_ROWS = 25;

export function View({ spec, answer, set }: ViewProps<SpecOf<typeof dataTable>>): VNode {
  const { title, columns, rows } = spec;
  const [filter, setFilter] = useState('');
  const [sorting, setSorting] = useState<Sorting | undefined>(undefined);
  const [wantedPage, setPage] = useState(0);
  // Not again for an edit: a row must not jump away while it is being typed in.
  const found = useMemo(() => visibleRows(spec, answer, filter, sorting), [spec, filter, sorting]);
  const pageRows = useIsPrinting() ? Math.max(1, found.length) : PAGE_ROWS;
  const pages = Math.max(1, Math.ceil(found.length / pageRows));
  const page = Math.min(wantedPage, pages - 1);
  const shown = found.slice(page * pageRows, (page + 1) * pageRows);
  const count = `${formatNumber(found.length)} ${found.length === 1 ? 'row' : 'rows'}`;
  const sortBy = (next: Sorting | undefined): void => {
    setSorting(next);
    setPage(0);
  };

  return (
    <div class="data-table">
      <div class="table-bar">
        <input
          type="search"
          aria-label="Filter the rows"
          placeholder="Filter"
          value={filter}
          onInput={({ currentTarget }) => {
            setFilter(currentTarget.value);
            setPage(0);
          }}
        />
        <Pager unit="page" index={page} count={pages} onTurn={setPage}>
          {pages > 1 && `${page * pageRows + 1}–${page * pageRows + shown.length} of `}
          {count}
          {found.length < rows.length && ' found'}
        </Pager>
      </div>
      <CellGrid label={title}>
        <thead>
          <tr>
            {columns.map((column) => (
              <ColumnHead key={column.key} column={column} sorting={sorting} onSort={sortBy} />
            ))}
            <th scope="col">
              <span class="unseen">Note</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((row) => {
            const cells = cellsOf(row, columns, answer);
            return (
              <NotedRow
                key={row.id}
                about={row.id}
                cells={columns.length}
                note={answer.get(noteKey(row))?.note}
                onNote={(note) => set(noteKey(row), { note })}
              >
                {columns.map((column, index) => (
                  <Cell
                    key={column.key}
                    column={column}
                    rowName={row.id}
                    original={row.cells[index] ?? ''}
                    value={cells[index] ?? ''}
                    onChange={(text) => set(cellKey(row, column), { text })}
                  />
                ))}
              </NotedRow>
            );
          })}
        </tbody>
      </CellGrid>
      {found.length === 0 && (
        <div class="table-empty muted">
          {rows.length > 0 ? 'No row has these words. Try fewer.' : 'This table has no rows.'}
        </div>
      )}
    </div>
  );
}

interface ColumnHeadProps {
  column: Column;
  sorting: Sorting | undefined;
  onSort: (sorting: Sorting | undefined) => void;
}

/** Sorts up, then down, then as the agent had it. */
function ColumnHead({ column, sorting, onSort }: ColumnHeadProps): VNode {
  const { key, label, width = '' } = column;
  const own = sorting?.key === key ? sorting : undefined;
  const length = /^[\d.]+(px|r?em|ch|%)?$/.exec(width.trim());
  return (
    <th
      scope="col"
      aria-sort={own && (own.isDescending ? 'descending' : 'ascending')}
      style={{
        '--align': alignOf(column),
        width: length && `${length[0]}${length[1] ? '' : 'px'}`,
      }}
    >
      <button
        type="button"
        title={`Sort by ${label}`}
        onClick={() => onSort(own?.isDescending ? undefined : { key, isDescending: !!own })}
      >
        {label}
        {own && <Icon name={own.isDescending ? 'arrowDown' : 'arrowUp'} />}
      </button>
    </th>
  );
}
