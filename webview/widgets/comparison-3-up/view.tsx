import type { VNode } from 'preact';
import type { comparison } from '../../../src/core/widgets/kinds/comparison-3-up';
import { NONE, PICK } from '../../../src/core/widgets/kinds/comparison-3-up-model';
import type { SpecOf } from '../../../src/core/widgets/widget';
import {
  addStyles,
  CodeSample,
  NoteField,
  Prose,
  TextField,
  Toggle,
  ToneLabel,
  type ViewProps,
} from '../parts';
import css from './comparison.part.css';

addStyles(css);

export function View({
  spec: { approaches, verdict, suggested, suggestedId },
  answer,
  set,
}: ViewProps<SpecOf<typeof comparison>>): VNode {
  const { choice, note: reason = '' } = answer.get(PICK) ?? {};
  const pickOf = (id: string): { isOn: boolean; onChange: (isOn: boolean) => void } => ({
    isOn: choice === id,
    onChange: (isOn) => set(PICK, { choice: isOn ? id : undefined }),
  });
  return (
    <div class="approach-comparison">
      <div class="approaches" data-count={approaches.length}>
        {approaches.map(({ id, name, summary, pros, cons, when_to_use: when }) => (
          <div key={id} class={choice === id ? 'approach picked' : 'approach'}>
            <div>
              <strong>{name}</strong>{' '}
              {id === suggestedId && <ToneLabel tone="green">Suggested</ToneLabel>}
              <Prose text={summary} />
            </div>
            <Points kind="Pros" points={pros} />
            <Points kind="Cons" points={cons} />
            <div>
              {when && <small class="muted">When to use</small>}
              <Prose text={when} />
            </div>
            <div class="row-controls">
              <Toggle label="Pick" about={name} {...pickOf(id)} />
              <NoteField
                about={name}
                value={answer.get(id)?.note}
                onChange={(note) => set(id, { note })}
              />
            </div>
          </div>
        ))}
      </div>
      {/* Code is unreadable in a third of the column, so it has the full width below. */}
      {approaches.map(
        ({ id, name, code, language }) =>
          code && (
            <div key={id} class="approach-code">
              <small class="muted">{name}</small>
              <CodeSample code={code} language={language} />
            </div>
          ),
      )}
      {(verdict ?? (suggested && !suggestedId)) && (
        <div>
          <small class="muted">The agent's view</small>
          {suggested && !suggestedId && <div>{suggested}</div>}
          <Prose text={verdict} />
        </div>
      )}
      <div class="row-controls">
        <TextField
          label="The reason for your pick"
          placeholder="Your reason, or another way"
          isNote
          value={reason}
          onChange={(note) => set(PICK, { note })}
        />
        <Toggle label="None of these" {...pickOf(NONE)} />
      </div>
    </div>
  );
}

function Points({ kind, points }: { kind: 'Pros' | 'Cons'; points: string[] }): VNode {
  // The cell stays, so that the rows of the approaches stay level.
  if (points.length === 0) return <div />;
  return (
    <ul class={kind === 'Pros' ? 'tone-green' : 'tone-red'} aria-label={kind}>
      {points.map((point) => (
        <li>
          <span aria-hidden="true">{kind === 'Pros' ? '+' : '−'}</span>
          <Prose text={point} />
        </li>
      ))}
    </ul>
  );
}
