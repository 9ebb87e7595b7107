import type { VNode } from 'preact';
import {
  answeredMatrix,
  criterionKey,
  scoreKey,
  type Matrix,
} from '../../../src/core/widgets/kinds/decision-matrix-model';
import { readNumber } from '../../../src/core/widgets/kinds/number-model';
import type { ViewProps } from '../parts';
import { CellGrid } from '../parts/cells/cell-grid';
import { EditableCell } from '../parts/cells/editable-cell';
import { NotedRow } from '../parts/cells/noted-row';

const weightProblem = (text: string): string | undefined =>
  (readNumber(text) ?? -1) < 0 ? 'Type 0 or more' : undefined;
const scoreProblem = (text: string): string | undefined =>
  text.trim() && readNumber(text) === undefined ? 'Type a number' : undefined;

export function ScoreTable({ spec, answer, set }: ViewProps<Matrix>): VNode {
  const { criteria, options } = answeredMatrix(spec, answer);
  return (
    <CellGrid label="Weights and scores">
      <thead>
        <tr>
          <th scope="col">Criterion</th>
          <th scope="col">Weight</th>
          {options.map(({ name }) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
          <th scope="col">
            <span class="unseen">Note</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {criteria.map(({ name, weight, direction, note }, index) => (
          <NotedRow
            key={name}
            about={name}
            cells={options.length + 2}
            note={answer.get(criterionKey(name))?.note}
            onNote={(text) => set(criterionKey(name), { note: text })}
          >
            <th scope="row">
              {name}
              {direction === 'lower_better' && <small class="muted">lower is better</small>}
              {note && <small class="muted">{note}</small>}
              {weight === 0 && <small class="muted">not counted</small>}
            </th>
            <NumberCell
              label={`Weight of ${name}`}
              value={weight}
              original={spec.criteria[index]?.weight ?? null}
              problemOf={weightProblem}
              onChange={(number) => set(criterionKey(name), { number: number ?? undefined })}
            />
            {options.map((option, at) => (
              <NumberCell
                key={option.name}
                label={`${name} of ${option.name}`}
                value={option.scores[index] ?? null}
                original={spec.options[at]?.scores[index] ?? null}
                problemOf={scoreProblem}
                onChange={(number) =>
                  set(scoreKey(option.name, name), {
                    number: number ?? undefined,
                    flag: number === null || undefined,
                  })
                }
              />
            ))}
          </NotedRow>
        ))}
      </tbody>
    </CellGrid>
  );
}

interface NumberCellProps {
  label: string;
  value: number | null;
  original: number | null;
  problemOf: (text: string) => string | undefined;
  /** `null` is no number, and `undefined` the agent's. */
  onChange: (value: number | null | undefined) => void;
}

function NumberCell({ label, value, original, problemOf, onChange }: NumberCellProps): VNode {
  return (
    <td>
      <EditableCell
        label={label}
        text={String(value ?? '')}
        shown={String(value ?? '')}
        was={value === original ? undefined : String(original ?? '')}
        problemOf={problemOf}
        onChange={(typed) => {
          const number = readNumber(typed) ?? null;
          onChange(number === original ? undefined : number);
        }}
      >
        {value ?? '–'}
      </EditableCell>
    </td>
  );
}
