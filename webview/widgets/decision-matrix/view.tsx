import type { VNode } from 'preact';
import type { decisionMatrix } from '../../../src/core/widgets/kinds/decision-matrix';
import {
  answeredMatrix,
  formatTotal,
  optionKey,
  PICK,
  REASON,
  standings,
} from '../../../src/core/widgets/kinds/decision-matrix-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { addStyles, Icon, NoteField, Prose, TextField, type ViewProps } from '../parts';
import css from './decision-matrix.part.css';
import { ScoreTable } from './score-table';

addStyles(css);

export function View(props: ViewProps<SpecOf<typeof decisionMatrix>>): VNode {
  const { spec, answer, set } = props;
  const ranked = standings(answeredMatrix(spec, answer));
  const winners = ranked.filter(({ isWinner }) => isWinner).map(({ name }) => name);
  const pick = answer.get(PICK)?.choice;
  return (
    <div class="decision">
      <Prose text={spec.context} />
      <ScoreTable {...props} />
      <div role="status">
        {winners.length === 0 ? (
          'No option leads. Give a scored criterion some weight.'
        ) : (
          <>
            <strong>{winners.join(' and ')}</strong> {winners.length > 1 ? 'tie' : 'leads'} with{' '}
            {formatTotal(ranked[0]?.total)} out of 100.
          </>
        )}
      </div>
      <div class="standings">
        {ranked.map(({ name, total, isWinner }) => (
          <div key={name} class="row-controls">
            <div class={isWinner ? 'standing tone-green' : 'standing tone-plain'}>
              <span>{name}</span>
              <span>{formatTotal(total)}</span>
              <div class="standing-bar" style={{ '--share': `${total ?? 0}%` }} />
            </div>
            <button
              type="button"
              class="choice tone-blue"
              aria-label={`Pick ${name}`}
              aria-pressed={name === pick}
              onClick={() => set(PICK, { choice: name === pick ? undefined : name })}
            >
              {name === pick && <Icon name="check" />} Pick
            </button>
            <NoteField
              about={name}
              value={answer.get(optionKey(name))?.note}
              onChange={(note) => set(optionKey(name), { note })}
            />
          </div>
        ))}
      </div>
      {spec.recommendation && (
        <div class="recommendation">
          <span class="muted">The agent recommends</span>
          <Prose text={spec.recommendation} />
        </div>
      )}
      <TextField
        label="Your reasons"
        placeholder="Your reasons, if you want to give any"
        value={answer.get(REASON)?.note ?? ''}
        onChange={(note) => set(REASON, { note })}
      />
    </div>
  );
}
