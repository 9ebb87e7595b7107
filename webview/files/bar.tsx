import type { VNode } from 'preact';
import type { ChangesView } from '../../src/core/files/view';
import { countOf } from '../../src/core/text/words';
import { commentOnReview } from '../comments/margin';
import { width } from '../state/layout';
import { review } from '../state/review';
import { openChanges, opening } from '../state/tabs';
import { ToolButton } from '../ui/button';
import { openInEditor } from './actions';
import { codeCards, files } from './cards';
import { LineCounts } from './file';
import { isSplit, showsList, wantsSplit } from './model';

function ScopePicker({ changes: { scope, scopes, label } }: { changes: ChangesView }): VNode {
  return (
    <select
      aria-label="Scope"
      value={opening.value?.scope ?? scope}
      onChange={({ currentTarget }) => openChanges(scopes[currentTarget.selectedIndex]?.scope)}
    >
      {scopes.map((each) => (
        <option key={each.scope} value={each.scope}>
          {each.scope === scope ? label : each.label}
        </option>
      ))}
    </select>
  );
}

function Totals(): VNode {
  const list = files.value;
  const sum = (part: 'added' | 'removed'): number =>
    list.reduce((total, { lines }) => total + (lines?.[part] ?? 0), 0);
  const viewed = list.filter((entry) => entry.viewed).length;
  return (
    <div class="totals">
      <span>{countOf(list.length, 'file')}</span>
      <LineCounts lines={{ added: sum('added'), removed: sum('removed') }} />
      <span class="viewed-progress">
        <progress aria-hidden="true" max={list.length} value={viewed} />
        {viewed} of {list.length} viewed
      </span>
    </div>
  );
}

/** Which changes are shown, how far the person is with them, and the tools for all of them. */
export function ChangesBar(): VNode {
  const { changes } = review.value;
  const [isNarrow, hasFiles] = [width.value === 'narrow', files.value.length > 0];
  return (
    <div class="changes-bar">
      {changes && <ScopePicker changes={changes} />}
      {hasFiles && <Totals />}
      <div class="changes-tools">
        <ToolButton
          icon="add"
          label="Comment on the whole review"
          labelled={width.value === 'wide'}
          shortcut="g"
          onClick={commentOnReview}
        />
        <ToolButton
          icon="commentDiscussion"
          label="All comments"
          labelled={!isNarrow}
          count={codeCards.value.length}
          shortcut="l"
          pressed={showsList.value}
          onClick={() => (showsList.value = !showsList.value)}
        />
        {hasFiles && !isNarrow && (
          <ToolButton
            icon="splitHorizontal"
            label="Side by side"
            shortcut="s"
            pressed={isSplit.value}
            onClick={() => (wantsSplit.value = !wantsSplit.value)}
          />
        )}
        {hasFiles && (
          <ToolButton
            icon="diffMultiple"
            label="Open all in the diff editor"
            needsEditor
            onClick={() => openInEditor()}
          />
        )}
      </div>
    </div>
  );
}
