import type { VNode } from 'preact';
import {
  CELL_STATES,
  coverageOf,
  realDiffs,
  type CellState,
  type Coverage,
  type CoveredFile,
} from '../../src/core/checklist/coverage';
import type { Checklist } from '../../src/core/checklist/model';
import type { ChecklistView } from '../../src/core/checklist/view';
import { countOf } from '../../src/core/text/words';
import { review } from '../state/review';
import { openChanges, opening } from '../state/tabs';
import { Button, Icon } from '../widgets/parts';
import { STATE_WORDS } from './marks';
import { answer, narrowTo } from './model';
import { FileLink } from './row';

const MOST_CELLS = 120;
const MOST_FILES = 500;

function Cell({ state }: { state: CellState }): VNode {
  const icon = state === 'passed' ? 'check' : state === 'failed' ? 'close' : undefined;
  return (
    <span class={`hunk is-${state}`} title={STATE_WORDS[state]}>
      {icon && <Icon name={icon} />}
    </span>
  );
}

function FileRow({ file: { path, cells, checks, status, lines } }: { file: CoveredFile }): VNode {
  const counts = CELL_STATES.flatMap((state) => {
    const count = cells.filter((cell) => cell === state).length;
    return count > 0 ? `${count} ${STATE_WORDS[state].toLowerCase()}` : [];
  });
  const facts = [status === 'new' && 'new', lines && countOf(lines, 'line')].filter(Boolean);
  return (
    <div class="covered-file" role="group" aria-label={path}>
      <div>
        <FileLink path={path} /> <span class="muted">{facts.join(', ')}</span>
      </div>
      <div class="hunks" role="img" aria-label={`Hunks: ${counts.join(', ')}`}>
        {cells.slice(0, MOST_CELLS).map((state) => (
          <Cell state={state} />
        ))}
        {cells.length > MOST_CELLS && <span class="muted">in all: {counts.join(', ')}</span>}
      </div>
      {checks.length > 0 && (
        <button
          type="button"
          class="link"
          onClick={() => narrowTo({ filter: 'all', query: `file:${path}` })}
        >
          {countOf(checks.length, 'check')}
        </button>
      )}
    </div>
  );
}

function Files({ heading, files }: { heading: string; files: CoveredFile[] }): VNode | null {
  if (files.length === 0) return null;
  return (
    <section aria-label={heading}>
      <h2 class="checks-heading">
        {heading} <span class="muted">{files.length}</span>
      </h2>
      {files.slice(0, MOST_FILES).map((file) => (
        <FileRow key={file.path} file={file} />
      ))}
      {files.length > MOST_FILES && <p class="muted">And {files.length - MOST_FILES} more.</p>}
    </section>
  );
}

function Balance({ unit, new: fresh, modified }: Coverage['balance']): VNode | null {
  if (fresh + modified === 0) return null;
  return (
    <div class="balance">
      <div class="balance-bar" aria-hidden="true">
        {fresh > 0 && <span class="new" style={{ flex: fresh }} />}
        {modified > 0 && <span style={{ flex: modified }} />}
      </div>
      <span>{countOf(fresh, unit)} in new files</span>
      <span>{countOf(modified, unit)} modified</span>
    </div>
  );
}

function NoDiff(): VNode {
  const { changes } = review.value;
  const isLoading = changes?.state === 'loading' || (opening.value && !opening.value.problem);
  return (
    <div class="placeholder">
      <p role="status">
        {isLoading
          ? 'Looking for changes…'
          : (opening.value?.problem ??
            changes?.problem ??
            'There is no diff to hold the checks against. It comes from git, from a tracked agent session, or from the checklist\'s "fileDiffs".')}
      </p>
      {!isLoading && changes?.state !== 'listed' && (
        <Button onClick={() => openChanges(changes ? 'session' : 'uncommitted')}>
          List the changes
        </Button>
      )}
    </div>
  );
}

/** Which of the changes the checks look at, and with what result. */
export function CoverageView({
  checklist,
  view,
}: {
  checklist: Checklist;
  view: ChecklistView;
}): VNode {
  const { changes } = review.value;
  const real = realDiffs(changes?.files ?? [], view);
  const { isReal, files, hunks, balance } = coverageOf(checklist, answer.value, real);
  if (files.length === 0) return <NoDiff />;
  const total = CELL_STATES.reduce((sum, state) => sum + hunks[state], 0);
  return (
    <div class="coverage">
      <p>
        <strong>
          The checks cover {total - hunks.uncovered} of {countOf(total, 'hunk')}.
        </strong>{' '}
        <span class="muted">
          {isReal ? `From the diff: ${changes?.label}.` : 'As the agent describes its changes.'}
        </span>
      </p>
      <div class="hunk-legend">
        {CELL_STATES.map((state) => (
          <span>
            <Cell state={state} /> {STATE_WORDS[state]} <span class="muted">{hunks[state]}</span>
          </span>
        ))}
      </div>
      <Balance {...balance} />
      <Files
        heading="Changed, and in no check"
        files={files.filter(({ checks }) => checks.length === 0)}
      />
      <Files heading="Covered" files={files.filter(({ checks }) => checks.length > 0)} />
    </div>
  );
}
