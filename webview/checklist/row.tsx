import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { AnswerEntry } from '../../src/core/answers';
import { hasNotes, resultOf, type Check, type Result } from '../../src/core/checklist/model';
import { Attachments } from '../comments/attachments';
import { memo } from '../ui/hooks';
import { Icon, Prose, ToolButton } from '../widgets/parts';
import { checkAttribute, mark, openFile, openNote, pasteInto } from './actions';
import { STATE_WORDS, StateIcon, Words } from './marks';
import {
  activeCheck,
  answer,
  earlier,
  isUnfolded,
  noting,
  outdated,
  standing,
  toggleFold,
} from './model';
import { Notes } from './notes';

const BUTTONS: [result: Result, label: string, key: string, tone: string][] = [
  ['passed', 'Pass', 'p', 'green'],
  ['failed', 'Fail', 'f', 'red'],
  ['skipped', 'Skip', 's', 'yellow'],
];

interface RowState {
  entry?: AnswerEntry;
  before?: { round: number; entry: AnswerEntry };
  isActive: boolean;
  isUnfolded: boolean;
  isNoting: boolean;
  isStanding: boolean;
  isOutdated: boolean;
}

/** As text, so that of hundreds of rows only those that differ are drawn again. */
function rowState(id: string): string {
  const isStanding = standing.value.has(id);
  const state: RowState = {
    entry: answer.value.get(id),
    before: isStanding ? undefined : earlier.value.get(id),
    isActive: activeCheck.value === id,
    isUnfolded: isUnfolded(id),
    isNoting: noting.value.has(id),
    isStanding,
    isOutdated: outdated.value.has(id),
  };
  return JSON.stringify(state);
}

export function FileLink({ path }: { path: string }): VNode {
  return (
    <button
      type="button"
      class="link check-file"
      title={`Open ${path}`}
      onClick={() => openFile(path)}
    >
      {path}
    </button>
  );
}

function Details({ item: { description, steps, reason, files } }: { item: Check }): VNode {
  return (
    <>
      <Prose text={description} />
      {steps.length > 0 && (
        <ol>
          {steps.map((step) => (
            <li>
              <Words text={step} />
            </li>
          ))}
        </ol>
      )}
      {reason && (
        <p class="muted">
          Why: <Words text={reason} />
        </p>
      )}
      {files.length > 0 && (
        <div class="check-files">
          {files.map((path) => (
            <FileLink path={path} />
          ))}
        </div>
      )}
    </>
  );
}

function LastRound({ round, entry }: NonNullable<RowState['before']>): VNode {
  const result = resultOf(entry);
  const said =
    result === 'passed'
      ? 'It had passed, but its files or its wording have changed.'
      : `${result ? STATE_WORDS[result] : 'Your note'} in round ${round}${entry.note ? ':' : '.'}`;
  return (
    <div class={`last-round is-${result ?? 'open'}`}>
      <span class="muted">{said}</span> {entry.note}
      <Attachments images={entry.images ?? []} />
    </div>
  );
}

export const CheckRow = memo(({ item }: { item: Check }): VNode => {
  const { id, check, critical, description, steps, reason, files } = item;
  const state = JSON.parse(useComputed(() => rowState(id)).value) as RowState;
  const { entry, before } = state;
  const result = resultOf(entry);
  const hasDetails = Boolean(description ?? reason) || steps.length + files.length > 0;
  // An active check keeps its box while the last of its words is deleted.
  const hasBox = hasNotes(entry) || result === 'failed' || (state.isNoting && state.isActive);
  const activate = ({ target }: Event): void => {
    activeCheck.value = id;
    if (target instanceof HTMLTextAreaElement) noting.value = new Set(noting.value).add(id);
  };
  return (
    <div
      class={`check is-${result ?? 'open'}${state.isActive ? ' active' : ''}`}
      role="group"
      aria-label={check}
      tabIndex={-1}
      data-check={checkAttribute(id)}
      onFocusIn={activate}
      onPaste={(event) => pasteInto(id, event)}
    >
      <StateIcon state={result ?? 'open'} />
      <div class="check-title">
        <strong>
          <Words text={check} />
        </strong>{' '}
        {critical && <span class="check-flag critical">Critical</span>}{' '}
        {state.isStanding && <span class="check-flag">Passed earlier</span>}
        {state.isOutdated && <span class="check-flag outdated">Changed since you marked it</span>}
      </div>
      {hasDetails && (
        <button
          type="button"
          class="tool check-fold"
          aria-label="Details"
          title="Fold or open (o)"
          aria-expanded={state.isUnfolded}
          onClick={() => toggleFold(id)}
        >
          <Icon name={state.isUnfolded ? 'chevronDown' : 'chevronRight'} />
        </button>
      )}
      <div class="check-details">
        {hasDetails && state.isUnfolded && <Details item={item} />}
        {before && <LastRound {...before} />}
      </div>
      <div class="check-buttons">
        {BUTTONS.map(([value, label, key, tone]) => (
          <button
            type="button"
            class={`choice tone-${tone}`}
            title={`${label} (${key})`}
            aria-pressed={value === result}
            onClick={() => mark(item, value)}
          >
            {label}
          </button>
        ))}
        <ToolButton icon="edit" label="Note" shortcut="c" onClick={() => openNote(id)} />
      </div>
      {hasBox && (
        <Notes
          id={id}
          label={`Note on ${check}`}
          placeholder={`${result === 'failed' ? 'What happened?' : 'A note for the agent.'} Paste a screenshot too.`}
          note={entry?.note}
          images={entry?.images}
        />
      )}
    </div>
  );
});
